using SatCluster.Solver.Splitting.Heuristics;

namespace SatCluster.Solver.Engines.Branching;

/// <summary>The variable that CDCL itself would decide next: the one most in its recent conflicts.</summary>
internal sealed class HighestActivity : ISplitHeuristic
{
    public int Choose(SplitNode node)
    {
        (int best, double highest) = (0, double.NegativeInfinity);
        foreach (int variable in node.Variables)
        {
            if (node.ActivityOf(variable) is var activity && activity > highest)
                (best, highest) = (variable, activity);
        }

        return best;
    }
}
