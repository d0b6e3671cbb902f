using System.Collections.Concurrent;
using SatCluster.Grains.Execution.Nodes;
using SatCluster.Grains.Interfaces.Scheduling;
using SatCluster.Grains.Monitoring.Telemetry;
using SatCluster.Grains.Storage;
using SatCluster.Solver.Jobs.Kinds;
using SatCluster.Solver.Memory;
using SatCluster.Solver.Parallelism.Cubes;
using SatCluster.Solver.Parallelism.Hosting;
using SatCluster.Solver.Parallelism.Protocol;
using SatCluster.Solver.Proofs.Logging;

namespace SatCluster.Grains.Execution.Workers;

/// <summary>What a job's workers hold on a silo that is not its home, built from the stored problem.</summary>
internal sealed class RemoteSite : IDisposable
{
    private readonly NodeContext _context;
    private readonly JobClock _clock;

    private RemoteSite(
        Help help, ProblemHeader header, StoredSearch stored, JobParts parts, JobTrace trace, NodeContext context)
    {
        ConcurrentQueue<CubeRecord> cubes = [];
        SearchProblem problem = stored.GetProblem(header, header.LogsCubes ? cubes.Enqueue : null);
        if (stored.FindLearned() is { } learned)
            problem = KeptClauses.Into(problem, learned);

        (_context, _clock) = (context, new JobClock(timeout: null, parts.Cancellation));
        var memory = new MemoryBudget(Math.Min(header.MemoryLimit ?? long.MaxValue, context.Settings.Memory));
        ProofWorkspace? proofs = header.LogsProof ? new ProofWorkspace(parentDirectory: null) : null;
        WorkerFactory start = IJobKind.Of(problem.Kind).Work(problem, memory);
        var site = new SearchSite(start, Math.Max(2, context.Pool.Size), memory, proofs, _clock) { IsOneOfMany = true };
        StoredProof? proof = proofs is null ? null : new StoredProof(proofs, parts.Until(site.Stopped));
        Team = new WorkerTeam(help.Claim, help.Home, problem, site, proof, trace, context) { Cubes = cubes };
        Team.Stalled += Team.Close;
    }

    public WorkerTeam Team { get; }

    /// <summary>Null if the job has ended, and so has no parts.</summary>
    public static Task<RemoteSite?> LoadAsync(Help help, JobTrace trace, NodeContext context, CancellationToken closed)
    {
        // A team that has lost its claim, or whose job is paused, hears so from the home or the scheduler.
        var parts = new JobParts(context.Store, help.Claim, refused: _ => { }, closed);
        var stored = new StoredSearch(parts, context.Records);
        return OnOwnThread(() =>
        {
            try
            {
                return stored.FindHeader() is { } header
                    ? new RemoteSite(help, header, stored, parts, trace, context)
                    : null;
            }
            catch (DamagedPartException) when (stored.FindHeader() is null)
            {
                return null;
            }
        });
    }

    /// <summary>Freeing waits for the workers, and so for ever if one has stalled. The caller does not wait.</summary>
    public void Dispose()
    {
        Team.Close();
        _context.Watch(OnOwnThread(Free), "freeing a job's workers");

        bool Free()
        {
            Array.ForEach<IDisposable?>([Team.Site, Team.Site.Proofs, _clock], each => each?.Dispose());
            return true;
        }
    }

    private static Task<T> OnOwnThread<T>(Func<T> work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
}
