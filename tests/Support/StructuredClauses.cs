using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Support.Structured;

namespace SatCluster.Support;

/// <summary>Seeded formulas with the structures that the engine's techniques look for.</summary>
internal static class StructuredClauses
{
    private const int FewestForStructure = 6;

    private static readonly Func<Random, int, ClauseSet>[] Families =
    [
        CircuitClauses.Constrained,
        (random, variables) => CircuitClauses.Miter(random, variables, rewritten: false, bug: random.Next(2) == 0),
        (random, variables) => CircuitClauses.Miter(random, variables, rewritten: true, bug: random.Next(2) == 0),
        ParityClauses.XorSystem,
        (random, variables) => ParityClauses.Tseitin(random, variables, satisfiable: random.Next(2) == 0),
        ParityClauses.EquivalenceChains,
        ChoiceClauses.Colouring,
        ChoiceClauses.Matching,
        (random, variables) => Planted(random, variables, 4 * variables),
        (random, variables) => Planted(random, variables, 9 * variables, width: 4),
        (random, variables) => KSat(random, variables, (int)(4.3 * variables)),
        RandomClauses.Mixed,
        ClassClauses.Horn,
        ClassClauses.RenamableHorn,
        ClassClauses.TwoSat,
    ];

    /// <summary>
    /// One family, or two that share variables, over exactly <paramref name="variables"/> variables, of which some
    /// may be unused. It may hold repeated clauses and literals, tautologies and units.
    /// </summary>
    public static ClauseSet Any(Random random, int variables)
    {
        if (variables < FewestForStructure)
            return RandomClauses.Mixed(random, variables);

        var draft = new ClauseDraft(random, variables);
        if (variables >= 2 * FewestForStructure && random.Next(3) == 0)
        {
            int size = random.Next(variables / 2, (variables * 2 / 3) + 1);
            draft.Add(AnyFamily(random, size), firstVariable: 0);
            draft.Add(AnyFamily(random, size), firstVariable: variables - size);
        }
        else
        {
            draft.Add(AnyFamily(random, variables), firstVariable: 0);
        }

        if (random.Next(2) == 0)
            Sprinkle(random, draft, variables);
        return random.Next(4) == 0 ? draft.Build() : Shuffled(random, draft.Build(), flipSigns: random.Next(2) == 0);
    }

    /// <summary>Random clauses of <paramref name="width"/> different variables.</summary>
    public static ClauseSet KSat(Random random, int variables, int clauses, int width = 3)
    {
        var draft = new ClauseDraft(random, variables);
        while (draft.Count < clauses)
            draft.Add(draft.Pick(width));
        return draft.Build();
    }

    /// <summary>Random clauses that a hidden assignment satisfies.</summary>
    public static ClauseSet Planted(Random random, int variables, int clauses, int width = 3)
    {
        var draft = new ClauseDraft(random, variables);
        bool[] hidden = draft.PickAssignment();
        while (draft.Count < clauses)
        {
            Literal[] clause = draft.Pick(width);
            if (ClauseSet.IsSatisfied(clause, hidden))
                draft.Add(clause);
        }

        return draft.Build();
    }

    /// <summary>The same formula with its variables renamed, and its clauses and literals in another order.</summary>
    public static ClauseSet Shuffled(Random random, ClauseSet clauses, bool flipSigns = true)
    {
        int[] renamed =
            [.. Enumerable.Range(0, clauses.VariableCount).Select(i => (2 * i) + (flipSigns ? random.Next(2) : 0))];
        int[] order = [.. Enumerable.Range(0, clauses.Count)];
        random.Shuffle(renamed);
        random.Shuffle(order);
        return RandomClauses.ToClauseSet(clauses.VariableCount, order.Select(Rewrite));

        Literal[] Rewrite(int index)
        {
            Literal[] clause = Array.ConvertAll(
                clauses[index].ToArray(), literal => new Literal(renamed[literal.Variable.Index] ^ (literal.Code & 1)));
            random.Shuffle(clause);
            return clause;
        }
    }

    private static ClauseSet AnyFamily(Random random, int variables) =>
        Families[random.Next(Families.Length)](random, variables);

    private static void Sprinkle(Random random, ClauseDraft draft, int variables)
    {
        for (int left = 1 + random.Next(2 + (variables / 4)); left > 0; left--)
        {
            Literal[] old = draft[random.Next(draft.Count)];
            Literal[] fresh = draft.Pick(4);
            draft.Add(random.Next(16) switch
            {
                0 => [fresh[0]],
                < 3 => old,
                < 5 => [.. old, old[0]],
                < 7 => [fresh[0], fresh[1], ~fresh[0]],
                < 10 => [.. old, fresh[0]],
                < 13 => [~old[0], .. old[1..], fresh[0], fresh[1]],
                _ => fresh,
            });
        }
    }
}
