using SatCluster.Solver.Engines.Lookahead;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;
using SatCluster.Solver.Parallelism.Protocol;

namespace SatCluster.Solver.Parallelism.Workers;

/// <summary>
/// Splits a formula without conquering it. Each split keeps both halves and refuted leaves are listed too, so every
/// assignment lies in exactly one cube.
/// </summary>
internal static class CubeLister
{
    /// <summary>The cubes, depth first. Each is valid until the next.</summary>
    /// <param name="problem">The formula and the heuristic, with no assumptions.</param>
    /// <param name="isSmallEnough">
    /// Given a cube's depth and its estimated share of the search, ends its splitting.
    /// </param>
    /// <param name="cancellation">Ends the listing.</param>
    public static IEnumerable<IReadOnlyList<Literal>> List(
        SearchProblem problem, Func<int, double, bool> isSmallEnough, CancellationToken cancellation)
    {
        var memory = new MemoryBudget();
        using var lookahead =
            new LookaheadEngine(problem.Clauses, problem.Pacing.Candidates, memory, log: null, cancellation);
        using var solver = new SharingSolver(problem, problem.Engine.ForCubesOf(0), memory, log: null, hub: null);
        var splitter = new Splitter(problem, worker: 0, lookahead, solver, logsProof: false);
        List<Literal> cube = [];
        var toVisit = new Stack<(int Depth, Literal Decision, double Share)>([(0, Literal.None, 1)]);
        while (toVisit.TryPop(out (int Depth, Literal Decision, double Share) node))
        {
            lookahead.Backtrack(node.Depth);
            lookahead.Decide(node.Decision);
            if (node.Depth > 0)
            {
                cube.RemoveRange(node.Depth - 1, cube.Count - node.Depth + 1);
                cube.Add(node.Decision);
            }

            LookaheadResult? result = isSmallEnough(node.Depth, node.Share) ? null : LookaheadResult.Simplified;
            while (result is { NeedsAnotherRound: true })
                result = splitter.Examine(cube, cancellation);
            if (result is not { IsSplit: true } split)
            {
                yield return cube;
                continue;
            }

            toVisit.Push((node.Depth + 1, ~split.Branch, node.Share * (1 - split.Share)));
            toVisit.Push((node.Depth + 1, split.Branch, node.Share * split.Share));
        }
    }
}
