using SatCluster.Solver.Engines;
using SatCluster.Solver.Engines.LocalSearch;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Memory;
using SatCluster.Solver.Parallelism.Protocol;
using SatCluster.Solver.Parallelism.Sharing;
using SatCluster.Solver.Proofs;

namespace SatCluster.Solver.Parallelism.Workers;

/// <summary>A worker's search of the whole formula: CDCL, in turns with local search while that gets closer.</summary>
internal sealed class WholeSearch : IDisposable
{
    private readonly SearchProblem _problem;
    private readonly SharingSolver _solver;
    private readonly WalkSolver? _walker;

    public WholeSearch(SearchProblem problem, int worker, MemoryBudget memory, IProofLog? log, ClauseHub? hub)
    {
        _problem = problem;
        EngineOptions options = problem.Engine.ForWorker(worker, problem.Pacing.IsRandomLike);
        _solver = new SharingSolver(problem, options, memory, log, hub);
        if (problem.Procedure == Engine.Walk || (problem.Procedure == Engine.Auto && options.Uses(Techniques.Walk)))
            _walker = new WalkSolver(problem.Clauses, problem.Assumptions, options, memory);
    }

    public long Ticks => _solver.Ticks + (_walker?.Ticks ?? 0);

    public double UsualGlue => _solver.UsualGlue;

    public SolveStatistics Statistics => _solver.Statistics;

    /// <summary>Searches for at most one slice, with the engine whose turn it is.</summary>
    public Answer Step(CancellationToken cancellation) =>
        _walker is { IsHopeless: false } && (_problem.Procedure == Engine.Walk || _walker.DeservesTurn(_solver.Ticks))
            ? _walker.Solve(_problem.Pacing.Slice, cancellation)
            : _solver.Solve(_problem.Assumptions, _solver.Round, cancellation);

    public void Dispose()
    {
        _solver.Dispose();
        _walker?.Dispose();
    }
}
