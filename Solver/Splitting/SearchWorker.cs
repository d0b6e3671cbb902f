using SatCluster.Solver.Cdcl;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.LocalSearch;
using SatCluster.Solver.Lookahead;
using SatCluster.Solver.Memory;
using SatCluster.Solver.Proofs;
using SatCluster.Solver.Sharing;

namespace SatCluster.Solver.Splitting;

/// <summary>
/// One worker's loop: leases in, reports out, with no I/O, clock or thread. It keeps one incremental solver for the
/// whole job. Cubes are assumptions and never clauses, so all that it learns holds in every cube and may be shared.
/// </summary>
internal sealed class SearchWorker : IDisposable
{
    private readonly SearchProblem _problem;
    private readonly MemoryBudget _memory;
    private readonly WorkerExchange? _exchange;
    private readonly CdclSolver _solver;
    private readonly WalkSolver? _walker;
    private LookaheadSplitter? _splitter;

    private long _epoch;
    private Lease? _lease;
    private Literal[] _assumptions = [];
    private long _leaseStart;

    // The search ticks under this lease after which the cube is split.
    private long _splitAfter;

    public SearchWorker(int id, SearchProblem problem, MemoryBudget memory, IProofLog? log, ClauseHub? hub)
    {
        Id = id;
        _problem = problem;
        _memory = memory;
        log?.Observe(problem.Clock);
        _exchange = hub is null ? null : new WorkerExchange(id, hub, log);
        EngineOptions options = problem.Engine with { WorkerIndex = id };
        _solver = new CdclSolver(problem.Clauses, options, memory, log, _exchange);
        if (problem.Procedure == Engine.Walk || (problem.Procedure == Engine.Auto && options.Uses(Techniques.Walk)))
            _walker = new WalkSolver(problem.Clauses, problem.Assumptions, options, memory);
    }

    public int Id { get; }

    /// <summary>Whether it waits for a lease.</summary>
    public bool IsIdle => _lease is null;

    public long Ticks => _solver.Ticks + (_splitter?.Ticks ?? 0) + (_walker?.Ticks ?? 0);

    public SolveStatistics Statistics => new()
    {
        Conflicts = _solver.Statistics.Conflicts,
        Decisions = _solver.Statistics.Decisions,
        Propagations = _solver.Statistics.Propagations,
        ImportedUnits = _solver.Statistics.ImportedUnits,
        ImportedClauses = _solver.Statistics.ImportedClauses,
    };

    private long LeaseTicks => _solver.Ticks - _leaseStart;

    /// <summary>Searches the whole formula for one slice, with the engine whose turn it is.</summary>
    public Answer TryWhole(CancellationToken cancellation) =>
        _walker is { IsHopeless: false } && (_problem.Procedure == Engine.Walk || _walker.DeservesTurn(_solver.Ticks))
            ? _walker.Solve(_problem.Pacing.Slice, cancellation)
            : _solver.Solve(_problem.Assumptions, _problem.Pacing.Slice, cancellation);

    public void Accept(Lease lease)
    {
        if (lease.Epoch <= _epoch)
            return;

        _epoch = lease.Epoch;
        _lease = lease.Kind == LeaseKind.Idle ? null : lease;
        _assumptions = [.. _problem.Assumptions, .. lease.Cube];
        _leaseStart = _solver.Ticks;
        _splitAfter = lease.Kind switch
        {
            LeaseKind.Split => 0,
            LeaseKind.Conquer => _problem.Pacing.Cube,
            _ => long.MaxValue,
        };
    }

    /// <summary>Works on the lease for about one slice. A report ends the lease.</summary>
    /// <exception cref="OperationCanceledException">The token ended a lookahead.</exception>
    public WorkerReport? Step(CancellationToken cancellation)
    {
        if (_lease is not { } lease)
            return null;

        WorkerReport? report = LeaseTicks >= _splitAfter ? TrySplit(lease, cancellation) : Search(lease, cancellation);
        if (report is not null)
            _lease = null;
        return report;
    }

    public void Dispose()
    {
        _solver.Dispose();
        _walker?.Dispose();
        _splitter?.Dispose();
    }

    private WorkerReport? Search(Lease lease, CancellationToken cancellation)
    {
        long budget = Math.Min(_problem.Pacing.Slice, _splitAfter - LeaseTicks);
        Answer answer = lease.Kind == LeaseKind.Whole
            ? TryWhole(cancellation)
            : _solver.Solve(_assumptions, budget, cancellation);
        _exchange?.Advance(_solver.Ticks, _problem.Pacing.Slice);
        return answer.Verdict == Verdict.Unknown ? null : WorkerReport.Answered(lease, LeaseTicks, answer);
    }

    private WorkerReport? TrySplit(Lease lease, CancellationToken cancellation)
    {
        _splitter ??= new LookaheadSplitter(_problem.Clauses, _memory, cancellation);
        SplitChoice choice =
            _splitter.Choose(_solver.FixedLiterals, _assumptions, _problem.Pacing.Lookahead, cancellation);

        // Lookahead logs no proof, so a cube that it refutes goes to the solver, which should find that easy.
        bool deservesSearch = choice.IsDoomed && _splitAfter == 0 && lease.Cube.Length > 0;
        if (choice.Branch != Literal.None && !deservesSearch)
            return WorkerReport.Split(lease, LeaseTicks, choice.Branch);

        _splitAfter = (2 * LeaseTicks) + _problem.Pacing.Cube;
        return null;
    }
}
