using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;
using SatCluster.Grains.Common;
using SatCluster.Grains.Execution.Nodes;
using SatCluster.Grains.Interfaces.Execution;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Storage;
using SatCluster.Solver.Parallelism.Cubes;
using SatCluster.Solver.Parallelism.Hosting;
using SatCluster.Solver.Parallelism.Protocol;
using SatCluster.Solver.Parallelism.Sharing;

namespace SatCluster.Grains.Execution.Workers;

/// <summary>
/// A job's workers on one silo, and their one line to the coordinator. Each exchange repeats what the last may have
/// lost, in either direction. It lives in its worker grain's turns.
/// </summary>
internal sealed class WorkerTeam(
    Claim claim,
    SiloAddress home,
    SearchProblem problem,
    SearchSite site,
    StoredProof? proof,
    ILogger logger,
    NodeContext context)
{
    // Longer than the coordinator waits, so that the workers here are not stopped while it counts on them.
    private const int CutOffAfter = 6 * Beats.PerSecond;

    private readonly long _id = context.NextTeam();
    private readonly ICoordinatorGrain _coordinator = context.Grains.Coordinator(home, claim);
    private readonly Outbox _outbox = new(site.Hub, proof);
    private readonly List<WorkerThread> _helpers = [];
    private readonly ConcurrentQueue<int> _failed = [];
    private readonly WorkerThread _first = new(problem.Clauses.LiteralCount);
    private readonly List<CubeRecord> _unsentCubes = [];
    private long _sentCubes;
    private volatile bool _isRecalled;
    private int _unitsKnown;
    private int _silence;
    private object? _diskStep;
    private int _hungBeats;

    /// <summary>A worker's thread is stuck. It may hold a lock that the others need, so the team is lost.</summary>
    public event Action? Stalled;

    public SearchSite Site => site;

    /// <summary>Where its workers record their cubes, if they are away from the job's home.</summary>
    public ConcurrentQueue<CubeRecord> Cubes { get; init; } = [];

    public bool IsRecalled => _isRecalled;

    /// <summary>Those that are starting or working.</summary>
    public int Helpers => _helpers.Count(helper => !helper.IsDismissed);

    /// <summary>Whether it has no helper and nothing left to tell.</summary>
    public bool IsIdle => _helpers.Count == 0 && _outbox.IsEmpty;

    private int[] Workers => [.. _helpers.Append(_first).Select(thread => thread.Worker).OfType<HostedWorker>()
        .Select(worker => worker.Id)];

    private bool IsClosed => site.Stopped.IsCancellationRequested;

    /// <summary>Exchanges with the coordinator until the site stops.</summary>
    public async Task RunAsync()
    {
        try
        {
            while (!IsClosed)
            {
                await _outbox.Due.WaitAsync(Beats.Interval);
                if (!IsClosed)
                    await ExchangeAsync();
            }
        }
        catch (Exception exception)
        {
            // What the end of the search has cut short is no failure.
            if (!IsClosed)
                site.Fail(exception);
        }
    }

    /// <summary>Runs the first worker on the calling thread, which is the job's own.</summary>
    public void RunFirst(HostedWorker worker)
    {
        _first.Worker = worker;
        Work(_first, worker.Id);
    }

    /// <summary>Runs a stand-in for the first worker.</summary>
    public void RunFirst(WorkerNumbers numbers) => Start(_first, numbers);

    /// <summary>The newest helpers go first, as they have learned the least.</summary>
    public void Resize(int helpers)
    {
        foreach (WorkerThread helper in _helpers.Where(helper => !helper.IsDismissed).Skip(helpers))
            helper.IsDismissed = true;
        for (int missing = helpers - Helpers; missing > 0 && !IsClosed && !_isRecalled; missing--)
            context.Watch(HelpAsync(), "a helper");
    }

    public void Publish(ClauseBatch batch) => site.Hub?.Publish(batch);

    public ClauseOffer TakeOffer() => new(_outbox.TakeClauses(), Workers.Length);

    /// <summary>Has every worker report the cubes that it has closed, and leave. Any thread may call this.</summary>
    public void Recall() => _isRecalled = true;

    /// <summary>Any thread may call this.</summary>
    public void Close()
    {
        site.Stop();
        _outbox.Due.Set();
    }

    public void Beat()
    {
        if (++_silence == CutOffAfter && !home.Equals(context.Address))
            Close();

        WorkerThread[] stalled = [.. _helpers.Append(_first).Where(thread => thread.Stalls())];
        foreach (PoolWork work in stalled.Select(thread => thread.Work).OfType<PoolWork>())
            context.Pool.WriteOff(work);

        // A worker may be idle and well, and yet wait for ever on a report that a hung disk holds up.
        _hungBeats = proof?.LocalStep is { } step && ReferenceEquals(step, _diskStep) ? _hungBeats + 1 : 0;
        _diskStep = proof?.LocalStep;
        if (stalled.Length == 0 && _hungBeats != WorkerThread.StalledAfter)
            return;

        logger.WorkerStalled(claim.Job);
        context.Metrics.Stalls.Add(1);
        Stalled?.Invoke();
    }

    private async Task ExchangeAsync()
    {
        _outbox.Collect(Math.Max(1, Workers.Length));
        _unsentCubes.AddRange(Cubes.Drain());
        var update = new TeamUpdate(context.Address, _id)
        {
            Reports = [.. _outbox.Reports],
            Units = [.. _outbox.Units],
            UnitsKnown = _unitsKnown,
            Workers = Workers,
            Failed = [.. _failed],
            Effort = site.Effort,
            Cubes = [.. _unsentCubes],
            CubesBefore = _sentCubes,
        };
        Task<TeamReply?> call = _coordinator.Exchange(update);
        if (!await ((Task)call).WithinAsync(Beats.ReplyPatience))
            return;

        if (await call is not { } reply)
        {
            Close();
            return;
        }

        _silence = 0;
        _sentCubes += _unsentCubes.Count;
        _unsentCubes.Clear();
        _outbox.Reports.RemoveRange(0, reply.Taken);
        _outbox.Units.RemoveRange(0, update.Units.Length);
        Array.ForEach(reply.Leases, site.Deliver);
        foreach (WorkerThread lost in _helpers.Where(helper => helper.Worker?.Id is { } id && reply.Lost.Contains(id)))
            lost.IsDismissed = true;
        if (reply.Units is { } units)
        {
            _unitsKnown += units.Clauses.Count;
            Publish(units);
        }
    }

    private async Task HelpAsync()
    {
        var helper = new WorkerThread(problem.Clauses.LiteralCount);
        _helpers.Add(helper);
        try
        {
            WorkerNumbers? numbers = await _coordinator.Enlist().WithinAsync(Beats.ReplyPatience);
            if (numbers is null || helper.IsDismissed || IsClosed)
                return;

            var freed = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            context.Pool.Enqueue(helper.Work = new PoolWork(() =>
            {
                Start(helper, numbers);
                freed.SetResult();
            }));
            await freed.Task;
        }
        finally
        {
            _helpers.Remove(helper);
        }
    }

    /// <summary>Runs on the worker's thread.</summary>
    private void Start(WorkerThread thread, WorkerNumbers numbers)
    {
        try
        {
            if (thread.IsDismissed)
                return;

            thread.Worker = site.Open(numbers.Worker, numbers.Log);
            Work(thread, numbers.Worker);
        }
        catch (Exception exception)
        {
            site.Fail(exception);
        }
    }

    /// <summary>Runs on the worker's thread. One that leaves unbidden, or never began, has run out of memory.</summary>
    private void Work(WorkerThread thread, int id)
    {
        thread.Worker?.Run(
            report =>
            {
                if (report.Kind != ReportKind.Left)
                    _outbox.Post(report);
            },
            mustLeave: () => thread.IsDismissed || _isRecalled);
        thread.Worker = null;
        if (IsClosed)
            return;

        if (!thread.IsDismissed && !_isRecalled)
            _failed.Enqueue(id);
        _outbox.Post(WorkerReport.Left(id));
    }
}
