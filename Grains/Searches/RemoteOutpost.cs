using System.Diagnostics;
using SatCluster.Grains.Interfaces.Scheduling;
using SatCluster.Grains.Nodes;
using SatCluster.Grains.Storage;
using SatCluster.Grains.Telemetry;
using SatCluster.Solver.Jobs.Kinds;
using SatCluster.Solver.Memory;
using SatCluster.Solver.Parallelism.Hosting;
using SatCluster.Solver.Parallelism.Protocol;
using SatCluster.Solver.Proofs.Logging;

namespace SatCluster.Grains.Searches;

/// <summary>
/// The life of an <see cref="Searches.Outpost"/> away from its job's home: it loads the stored problem once for all its
/// workers, and frees it when they are gone. Its failure costs the job only this help.
/// </summary>
internal sealed class RemoteOutpost(Help help, NodeContext context) : IDisposable
{
    // A thread that is called away often comes back, and need not load the problem again.
    private const int LingersFor = 2 * Beats.PerSecond;

    private static readonly TimeSpan PauseAfterFailure = TimeSpan.FromSeconds(5);

    private readonly CancellationTokenSource _closed = new();
    private readonly JobTrace _trace = new("help", help.Claim, help.Trace, context.Address, context.Logger);
    private readonly WorkMeter _meter = new(context.Metrics);
    private int _wanted;
    private int _idleBeats;
    private bool _mayLinger = true;

    public SiloAddress Home => help.Home;

    /// <summary>Null while the problem is loading.</summary>
    public Outpost? Outpost { get; private set; }

    public int Helpers => Outpost?.Helpers ?? _wanted;

    public void Resize(int helpers, bool mayLinger)
    {
        (_wanted, _mayLinger) = (helpers, mayLinger);
        Outpost?.Resize(helpers);
        if (!mayLinger && Outpost is null or { IsIdle: true })
            Close();
    }

    public void Beat()
    {
        Outpost?.Beat();
        _idleBeats = _wanted == 0 && Outpost is null or { IsIdle: true } ? _idleBeats + 1 : 0;
        if (_idleBeats >= LingersFor)
            Close();
    }

    public void Close()
    {
        _closed.Cancel();
        Outpost?.Close();
    }

    public async Task RunAsync()
    {
        try
        {
            // An outpost that has lost its claim hears so from the home or the scheduler.
            var parts = new JobParts(context.Store, help.Claim, lost: () => { }, _closed.Token);
            if (await OnOwnThread(() => Load(new StoredSearch(parts, context.Records))) is var (header, problem))
                await ServeAsync(header, problem, parts);
        }
        catch (OperationCanceledException)
        {
            // It was closed, or its writes are fenced off.
        }
        catch (Exception exception)
        {
            Outpost = null;
            _trace.HelpFailed(help.Claim.Job, exception.Message);
            _trace.Span?.SetStatus(ActivityStatusCode.Error, exception.Message);
            if (_mayLinger)
                await Task.Delay(PauseAfterFailure, _closed.Token);
        }
    }

    public void Measure() => _meter.Note(Outpost?.Site.Effort ?? default);

    public void Dispose()
    {
        _trace.Dispose();
        _closed.Dispose();
    }

    private static Task<T> OnOwnThread<T>(Func<T> work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    /// <summary>Null if the job has ended, and so has no parts.</summary>
    private static (ProblemHeader, SearchProblem)? Load(StoredSearch stored)
    {
        try
        {
            return stored.FindHeader() is { } header ? (header, stored.GetProblem(header)) : null;
        }
        catch (InvalidDataException) when (stored.FindHeader() is null)
        {
            return null;
        }
    }

    private async Task ServeAsync(ProblemHeader header, SearchProblem problem, JobParts parts)
    {
        var memory = new MemoryBudget(Math.Min(header.MemoryLimit ?? long.MaxValue, context.Memory));
        ProofWorkspace? proofs = header.LogsProof ? new ProofWorkspace(parentDirectory: null) : null;
        var clock = new JobClock(timeout: null, _closed.Token);
        var site = new SearchSite(IJobKind.Of(problem.Kind).Work(problem, memory), Math.Max(2, context.Pool.Size), memory, proofs, clock) { IsOneOfMany = true };
        try
        {
            StoredProof? proof = proofs is null ? null : new StoredProof(proofs, parts.Until(site.Stopped));
            Outpost = new Outpost(help.Claim, help.Home, problem, site, proof, _trace, context);
            Outpost.Stalled += Close;
            Outpost.Resize(_wanted);
            await Outpost.RunAsync();
            site.Failure?.Throw();
        }
        finally
        {
            Measure();

            // This waits for the workers, and so for ever if one has stalled. The node does not wait with it.
            site.Stop();
            context.Watch(FreeAsync(site, proofs, clock), "closing an outpost");
        }
    }

    private static Task FreeAsync(params IDisposable?[] inOrder) => Task.Factory.StartNew(
        () => Array.ForEach(inOrder, each => each?.Dispose()),
        CancellationToken.None,
        TaskCreationOptions.LongRunning,
        TaskScheduler.Default);
}
