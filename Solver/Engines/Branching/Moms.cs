using SatCluster.Solver.Splitting.Heuristics;

namespace SatCluster.Solver.Engines.Branching;

/// <summary>Maximum occurrences in clauses of minimum size. An even spread over both signs breaks ties.</summary>
internal sealed class Moms : ISplitHeuristic
{
    private readonly LiteralScores _scores = new();

    public int Choose(SplitNode node)
    {
        int shortest = int.MaxValue;
        for (int index = 0; index < node.ClauseCount && shortest > 2; index++)
            shortest = Math.Min(shortest, node.Clause(index).Length);

        _scores.Count(node, clause => clause.Length == shortest ? 1 : 0);
        return _scores.Best(
            node.Variables, (positive, negative) => (1024 * (positive + negative)) + (positive * negative));
    }
}
