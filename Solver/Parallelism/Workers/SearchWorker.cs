using SatCluster.Solver.Engines;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Memory;
using SatCluster.Solver.Parallelism.Protocol;
using SatCluster.Solver.Parallelism.Sharing;
using SatCluster.Solver.Proofs;

namespace SatCluster.Solver.Parallelism.Workers;

/// <summary>
/// A worker that decides. It keeps its search of the whole formula apart from that of cubes, which would
/// bring back eliminated variables and crowd out the learned clauses.
/// </summary>
internal sealed class SearchWorker : IWorker
{
    private readonly SearchProblem _problem;
    private readonly MemoryBudget _memory;
    private readonly IProofLog? _log;
    private readonly ClauseHub? _hub;
    private readonly WholeSearch _whole;
    private CubeSearch? _cubes;

    private Lease? _lease;
    private bool _hasBegun;
    private long _leaseStart;

    public SearchWorker(int id, SearchProblem problem, MemoryBudget memory, IProofLog? log, ClauseHub? hub)
    {
        (Id, _problem, _memory, _log, _hub) = (id, problem, memory, log, hub);
        log?.Observe(problem.Clock);
        _whole = new WholeSearch(problem, id, memory, log, hub);
    }

    public int Id { get; }

    public bool IsIdle { get; private set; } = true;

    public long Ticks => _whole.Ticks + (_cubes?.Ticks ?? 0);

    public SolveStatistics Statistics => _whole.Statistics.Plus(_cubes?.Statistics ?? default);

    private long LeaseTicks => Ticks - _leaseStart;

    /// <summary>Searches the whole formula for one slice, with no lease.</summary>
    public Answer TryWhole(CancellationToken cancellation) => _whole.Step(cancellation);

    public void Accept(Lease lease)
    {
        if (_lease is not null && !lease.Supersedes(_lease))
            return;

        if (lease.Epoch != _lease?.Epoch)
            (IsIdle, _hasBegun, _leaseStart) = (lease.Kind == LeaseKind.Idle, false, Ticks);
        _lease = lease;
    }

    /// <summary>Works on the lease for at most about one slice. A report ends the lease.</summary>
    /// <exception cref="OperationCanceledException">The token ended a lookahead.</exception>
    public WorkerReport? Step(CancellationToken cancellation)
    {
        if (IsIdle)
            return null;

        WorkerReport? report = _lease!.Kind == LeaseKind.Whole
            ? SearchWhole(_lease, cancellation)
            : SearchCube(_lease, cancellation);
        IsIdle = report is not null;
        return report;
    }

    public void Dispose()
    {
        _whole.Dispose();
        _cubes?.Dispose();
    }

    private WorkerReport? SearchWhole(Lease lease, CancellationToken cancellation)
    {
        Answer answer = _whole.Step(cancellation);
        if (answer.Verdict != Verdict.Unknown)
            return WorkerReport.Answered(lease, LeaseTicks, 0, answer);
        return LeaseTicks >= lease.Ticks
            ? WorkerReport.Paused(lease, LeaseTicks, 0, []) with { Glue = (float)_whole.UsualGlue }
            : null;
    }

    private WorkerReport? SearchCube(Lease lease, CancellationToken cancellation)
    {
        _cubes ??= new CubeSearch(_problem, Id, _memory, _log, _hub, cancellation);
        _cubes.Choice.Follow(lease.Takeovers);
        if (!_hasBegun)
            _cubes.Begin(lease.Cube);
        _hasBegun = true;

        Answer answer = _cubes.Step(mustSplit: lease.IsRecall && !_cubes.HasCubeToSpare, cancellation);
        bool pauses = lease.IsRecall
            ? _cubes.HasCubeToSpare || LeaseTicks >= _problem.Pacing.LongestLease
            : LeaseTicks >= lease.Ticks;
        if (answer.Verdict == Verdict.Unknown && !pauses)
            return null;

        WorkerReport report = answer.Verdict == Verdict.Unknown
            ? WorkerReport.Paused(lease, LeaseTicks, _cubes.Cubes, _cubes.Path)
            : WorkerReport.Answered(lease, LeaseTicks, _cubes.Cubes, answer) with { Path = _cubes.Path };
        return report with { Takeovers = _cubes.Choice.Takeovers };
    }
}
