using SatCluster.Solver.Splitting.Heuristics;

namespace SatCluster.Heuristic;

/// <summary>Splits on the variable whose two values both shorten many short clauses.</summary>
public sealed class ShortensMost : ISplitHeuristic
{
    /// <inheritdoc/>
    public int Choose(SplitNode node)
    {
        // A literal shortens the clauses of its negation. Its count is at the offset plus the literal.
        int offset = node.VariableCount;
        double[] shortened = new double[(2 * offset) + 1];
        for (int index = 0; index < node.ClauseCount; index++)
        {
            ReadOnlySpan<int> clause = node.Clause(index);
            foreach (int literal in clause)
                shortened[offset - literal] += clause.Length switch { 2 => 5, 3 => 1, _ => 0.2 };
        }

        return node.Variables.ToArray()
            .MaxBy(variable => (shortened[offset + variable] + 1) * (shortened[offset - variable] + 1));
    }
}
