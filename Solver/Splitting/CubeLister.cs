using SatCluster.Solver.Formulas;
using SatCluster.Solver.Lookahead;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Splitting;

/// <summary>
/// Splits a formula without conquering it. Each split keeps both halves and refuted leaves are listed too, so every
/// assignment lies in exactly one cube.
/// </summary>
internal static class CubeLister
{
    /// <summary>The cubes, depth first. Each is valid until the next.</summary>
    /// <param name="clauses">The formula.</param>
    /// <param name="isSmallEnough">
    /// Given a cube's depth and its estimated share of the search, ends its splitting.
    /// </param>
    /// <param name="cancellation">Ends the listing.</param>
    public static IEnumerable<IReadOnlyList<Literal>> List(
        ClauseSet clauses, Func<int, double, bool> isSmallEnough, CancellationToken cancellation)
    {
        using var lookahead =
            new LookaheadEngine(clauses, Lanes.Count / 2, new MemoryBudget(), log: null, cancellation);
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

            Sighting sighting = isSmallEnough(node.Depth, node.Share) ? Sighting.Simplified : Split(node.Depth == 0);
            if (sighting.Branch == Literal.None)
            {
                yield return cube;
                continue;
            }

            toVisit.Push((node.Depth + 1, ~sighting.Branch, node.Share * (1 - sighting.Share)));
            toVisit.Push((node.Depth + 1, sighting.Branch, node.Share * sighting.Share));
        }

        Sighting Split(bool isRoot)
        {
            Sighting sighting = lookahead.Conclude(cancellation);
            return isRoot && sighting.Branch == Literal.None ? lookahead.Guess(cancellation) : sighting;
        }
    }
}
