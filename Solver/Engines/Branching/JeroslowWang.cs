using SatCluster.Solver.Splitting.Heuristics;

namespace SatCluster.Solver.Engines.Branching;

/// <summary>The two-sided rule of Jeroslow and Wang: a clause of n literals counts 2^-n for each.</summary>
internal sealed class JeroslowWang : ISplitHeuristic
{
    private readonly LiteralScores _scores = new();

    public int Choose(SplitNode node)
    {
        _scores.Count(node, LiteralScores.Exclusion);
        return _scores.Best(node.Variables, (positive, negative) => positive + negative);
    }
}
