using SatCluster.Solver.Splitting.Heuristics;

namespace SatCluster.Solver.Engines.Branching;

/// <summary>A score for each literal of a node, for heuristics that count occurrences.</summary>
internal sealed class LiteralScores
{
    private double[] _scores = [];

    public ref double this[int literal] => ref _scores[(_scores.Length / 2) + literal];

    /// <summary>Scores each literal by the summed weights of its clauses.</summary>
    public void Count(SplitNode node, Weight weightOf)
    {
        if (_scores.Length == 0)
            _scores = new double[(2 * node.VariableCount) + 1];
        Array.Clear(_scores);
        for (int index = 0; index < node.ClauseCount; index++)
        {
            ReadOnlySpan<int> clause = node.Clause(index);
            double weight = weightOf(clause);
            foreach (int literal in clause)
                this[literal] += weight;
        }
    }

    /// <summary>The variable whose two scores rank highest, as its literal with the higher score.</summary>
    public int Best(ReadOnlySpan<int> variables, Func<double, double, double> rankOf)
    {
        (int best, double bestRank) = (0, double.NegativeInfinity);
        foreach (int variable in variables)
        {
            double rank = rankOf(this[variable], this[-variable]);
            if (rank > bestRank)
                (best, bestRank) = (variable, rank);
        }

        return this[best] >= this[-best] ? best : -best;
    }

    /// <summary>Favours a variable that does much either way over one that does more one way alone.</summary>
    public static double Balanced(double positive, double negative) =>
        (1024 * positive * negative) + positive + negative;

    /// <summary>Halves with each literal: the part of all assignments that the clause excludes.</summary>
    public static double Exclusion(ReadOnlySpan<int> clause) => Math.ScaleB(1, -clause.Length);

    public delegate double Weight(ReadOnlySpan<int> clause);
}
