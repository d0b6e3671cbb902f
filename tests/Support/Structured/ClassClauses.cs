using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Support.Structured;

/// <summary>Random members of the classes that are solved in linear time.</summary>
internal static class ClassClauses
{
    /// <summary>Facts, rules and a few goals.</summary>
    public static ClauseSet Horn(Random random, int variables)
    {
        var draft = new ClauseDraft(random, variables);
        for (int left = 1 + (variables / 8); left > 0; left--)
            draft.Add(draft.Pick(1)[0].Variable.Positive);
        for (int left = random.Next(variables, 3 * variables); left > 0; left--)
        {
            Literal[] clause = Array.ConvertAll(draft.Pick(random.Next(2, 5)), literal => literal.Variable.Negative);
            if (random.Next(variables) > 1)
                clause[0] = ~clause[0];
            draft.Add(clause);
        }

        return draft.Build();
    }

    public static ClauseSet RenamableHorn(Random random, int variables) =>
        StructuredClauses.Shuffled(random, Horn(random, variables));

    public static ClauseSet TwoSat(Random random, int variables) =>
        StructuredClauses.KSat(random, variables, random.Next(variables, (2 * variables) + 4), width: 2);
}
