using SatCluster.Solver.Splitting.Heuristics;

namespace SatCluster.Solver.Engines.Branching;

/// <summary>
/// Steers a cube towards Horn, dual Horn or 2-SAT, whichever is the fewest literals away. It takes the variable that
/// stands in the way most often, where a clause that is nearly in the class counts most.
/// </summary>
internal sealed class TowardsLinear : ISplitHeuristic
{
    private readonly LiteralScores _scores = new();

    private enum Target
    {
        Horn,
        DualHorn,
        TwoSat,
    }

    public int Choose(SplitNode node)
    {
        Target target = Enum.GetValues<Target>().MinBy(each => Distance(node, each));
        _scores.Count(node, clause => Excess(clause, target) is > 0 and int excess ? Math.ScaleB(1, -excess) : 0);
        return _scores.Best(node.Variables, (positive, negative) => target switch
        {
            // Making a positive literal false mends its clause, and making it true removes the clause.
            Target.Horn => positive + (negative / 4),
            Target.DualHorn => negative + (positive / 4),
            _ => LiteralScores.Balanced(positive, negative),
        });
    }

    private static long Distance(SplitNode node, Target target)
    {
        long distance = 0;
        for (int index = 0; index < node.ClauseCount; index++)
            distance += Math.Max(0, Excess(node.Clause(index), target));
        return distance;
    }

    /// <summary>How many literals the clause must lose to be in the class.</summary>
    private static int Excess(ReadOnlySpan<int> clause, Target target)
    {
        int positive = 0;
        foreach (int literal in clause)
            positive += literal > 0 ? 1 : 0;
        return target switch
        {
            Target.Horn => positive - 1,
            Target.DualHorn => clause.Length - positive - 1,
            _ => clause.Length - 2,
        };
    }
}
