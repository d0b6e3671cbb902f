namespace SatCluster.Solver.Formulas.Clauses;

/// <summary>
/// Immutable clauses in flat arrays, over dense variables. A clause may be empty, repeat a literal or be a tautology.
/// </summary>
/// <param name="variableCount">One more than the largest variable that a clause may name.</param>
/// <param name="literals">The clauses' literals, back to back. The array may be longer than they need.</param>
/// <param name="starts">Where each clause starts, and where the last one ends.</param>
/// <param name="count">The number of clauses.</param>
/// <param name="ids">Each clause's proof id, or null if they count up from 1, as in a file.</param>
internal sealed class ClauseSet(int variableCount, Literal[] literals, int[] starts, int count, long[]? ids = null)
{
    public int VariableCount => variableCount;

    public int Count => count;

    public int LiteralCount => starts[count];

    public ReadOnlySpan<Literal> this[int index] => literals.AsSpan(starts[index], starts[index + 1] - starts[index]);

    public long IdOf(int index) => ids is null ? index + 1 : ids[index];

    /// <summary>The index of the first clause that <paramref name="values"/> falsifies, or -1.</summary>
    public int FindFalsified(ReadOnlySpan<bool> values)
    {
        for (int index = 0; index < count; index++)
        {
            if (!IsSatisfied(this[index], values))
                return index;
        }

        return -1;
    }

    public static bool IsSatisfied(ReadOnlySpan<Literal> clause, ReadOnlySpan<bool> values)
    {
        foreach (Literal literal in clause)
        {
            if (literal.IsTrueIn(values))
                return true;
        }

        return false;
    }
}
