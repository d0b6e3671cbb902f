using SatCluster.Solver.Engines;
using SatCluster.Solver.Engines.Cdcl;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Memory;
using SatCluster.Solver.Parallelism.Protocol;
using SatCluster.Solver.Parallelism.Sharing;
using SatCluster.Solver.Proofs;

namespace SatCluster.Solver.Parallelism.Workers;

/// <summary>
/// One of a worker's two incremental solvers, with its end of the job's clause exchange. Cubes are assumptions and
/// never clauses, so all that it learns holds in every cube and may be shared.
/// </summary>
internal sealed class SharingSolver : IDisposable
{
    private readonly CdclSolver _solver;
    private readonly WorkerExchange? _exchange;
    private readonly long _round;

    // Most jobs end in the first slice of their first try, where there is nobody to offer clauses to.
    private readonly long _aloneUntil;

    public SharingSolver(
        SearchProblem problem, EngineOptions options, MemoryBudget memory, IProofLog? log, ClauseHub? hub)
    {
        int place = options.IsForCubes ? 1 : 0;
        IProofLog? ownLog = log is null ? null : new InterleavedLog(log, problem.Clauses.VariableCount, place);
        SharingPolicy policy = options.IsForCubes ? SharingPolicy.Cubes : SharingPolicy.Whole;
        _exchange = hub is null ? null : new WorkerExchange((2 * options.WorkerIndex) + place, hub, policy, log);
        _solver = new CdclSolver(problem.Clauses, options, memory, ownLog, _exchange);
        _round = problem.Pacing.Slice / (hub is null ? 1 : policy.RoundsPerSlice);
        _aloneUntil = options is { WorkerIndex: 0, IsForCubes: false } ? problem.Pacing.Slice : 0;
    }

    /// <summary>The ticks between two offers of its clauses.</summary>
    public long Round => Ticks < _aloneUntil ? _aloneUntil : _round;

    public long Ticks => _solver.Ticks;

    public double UsualGlue => _solver.UsualGlue;

    public SolveStatistics Statistics => new()
    {
        Conflicts = _solver.Statistics.Conflicts,
        Decisions = _solver.Statistics.Decisions,
        Propagations = _solver.Statistics.Propagations,
        ImportedUnits = _solver.Statistics.ImportedUnits,
        ImportedClauses = _solver.Statistics.ImportedClauses,
    };

    public Answer Solve(ReadOnlySpan<Literal> assumptions, long ticks, CancellationToken cancellation)
    {
        Answer answer = _solver.Solve(assumptions, ticks, cancellation);
        _exchange?.Advance(_solver.Ticks, Round);
        return answer;
    }

    public double ActivityOf(Variable variable) => _solver.ActivityOf(variable);

    public void Dispose() => _solver.Dispose();
}
