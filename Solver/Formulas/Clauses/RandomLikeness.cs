namespace SatCluster.Solver.Formulas.Clauses;

/// <summary>
/// In a random formula nearly all clauses have one size, above two, and the number of a variable's occurrences has a
/// variance close to its mean. Encodings of structure rarely have both.
/// </summary>
internal static class RandomLikeness
{
    private const int MaxSampledClauses = 300_000;

    public static bool Holds(ClauseSet formula)
    {
        int sampled = Math.Min(formula.Count, MaxSampledClauses);
        int[] occurrences = new int[formula.VariableCount];
        int size = (int)Math.Round((double)formula.LiteralCount / Math.Max(1, formula.Count)), others = 0;
        double sum = 0, squares = 0, variables = 0;
        for (int index = 0; index < sampled; index++)
        {
            others += formula[index].Length == size ? 0 : 1;
            foreach (Literal literal in formula[index])
            {
                int before = occurrences[literal.Variable.Index]++;
                (sum, squares, variables) = (sum + 1, squares + (2 * before) + 1, variables + (before == 0 ? 1 : 0));
            }
        }

        double mean = sum / variables;
        return size > 2 && others < sampled / 10 && (squares / variables) - (mean * mean) < 2 * mean;
    }
}
