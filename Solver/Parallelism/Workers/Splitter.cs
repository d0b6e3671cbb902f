using SatCluster.Solver.Engines;
using SatCluster.Solver.Engines.Lookahead;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Parallelism.Protocol;

namespace SatCluster.Solver.Parallelism.Workers;

/// <summary>
/// Decides how a cube is split: by the user's cubes, below them by the heuristic, or else by lookahead.
/// </summary>
internal sealed class Splitter(
    SearchProblem problem, int worker, LookaheadEngine lookahead, SharingSolver solver, bool logsProof)
{
    private readonly HeuristicSplitter? _heuristic =
        HeuristicSplitter.For(problem, worker, lookahead, solver, logsProof);

    /// <summary>Beyond those of lookahead and the solver.</summary>
    public long Ticks => _heuristic?.Ticks ?? 0;

    /// <summary>The split that the user's cubes call for, if they reach this deep.</summary>
    public LookaheadResult? AsGiven(ReadOnlySpan<Literal> cube) =>
        problem.Plan.Guide?.Follow(cube) is var (branch, share, _) && branch != Literal.None && !lookahead.HasConflict
            ? new LookaheadResult(Answer.Unknown, branch, share)
            : null;

    /// <summary>One round at the node where lookahead stands. Null if the cube is to be solved whole.</summary>
    public LookaheadResult? Examine(List<Literal> assumed, CancellationToken cancellation)
    {
        if (_heuristic is not null)
            return _heuristic.Split(assumed, cancellation);

        // Who asks for cubes gets them, even of a formula that is this easy.
        LookaheadResult result = lookahead.Examine(cancellation);
        bool isRoot = assumed.Count == problem.Assumptions.Length;
        return result.Answer.Verdict != Verdict.Unknown && isRoot && problem.Procedure != Engine.Lookahead
            ? lookahead.Guess(cancellation)
            : result;
    }
}
