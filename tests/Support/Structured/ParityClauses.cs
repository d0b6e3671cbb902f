using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Support.Structured;

/// <summary>Formulas made of XORs and equivalences, over at least six variables.</summary>
internal static class ParityClauses
{
    /// <summary>Up to about as many equations as variables, consistent half the time, and some plain clauses.</summary>
    public static ClauseSet XorSystem(Random random, int variables)
    {
        var draft = new ClauseDraft(random, variables);
        bool[] hidden = draft.PickAssignment();
        bool consistent = random.Next(2) == 0;

        // With more equations, a solver without Gaussian elimination can need minutes.
        for (int left = Math.Min(50, random.Next(variables * 3 / 4, variables + 3)); left > 0; left--)
        {
            Literal[] literals = draft.Pick(random.Next(8) switch { 0 => 2, < 6 => 3, 6 => 4, _ => 5 });
            bool odd = int.IsOddInteger(literals.Count(literal => literal.IsTrueIn(hidden)));
            draft.AddXor(literals, consistent ? odd : random.Next(2) == 0);
        }

        for (int left = random.Next(variables / 2); left > 0; left--)
            draft.Add(draft.Pick(3));
        return draft.Build();
    }

    /// <summary>
    /// A variable for each edge of a connected graph, and a parity for each vertex. It is satisfiable exactly when
    /// the parities sum to even. The graph is a ring with chords, of degree three or four.
    /// </summary>
    public static ClauseSet Tseitin(Random random, int variables, bool satisfiable)
    {
        int vertices = random.Next((variables + 1) / 2, (variables * 2 / 3) + 1);
        List<Literal>[] edgesAt = [.. Enumerable.Range(0, vertices).Select(_ => new List<Literal>())];
        int[] chordEnds = [.. Enumerable.Range(0, vertices)];
        random.Shuffle(chordEnds);
        for (int edge = 0; edge < variables; edge++)
        {
            int end = 2 * (edge - vertices);
            edgesAt[end < 0 ? edge : chordEnds[end % vertices]].Add(new Variable(edge).Positive);
            edgesAt[end < 0 ? (edge + 1) % vertices : chordEnds[(end + 1) % vertices]].Add(new Variable(edge).Positive);
        }

        var draft = new ClauseDraft(random, variables);
        bool remainder = !satisfiable;
        foreach (List<Literal> edges in edgesAt[1..])
        {
            bool odd = random.Next(2) == 0;
            draft.AddXor(edges, odd);
            remainder ^= odd;
        }

        draft.AddXor(edgesAt[0], remainder);
        return draft.Build();
    }

    /// <summary>Rings of implications, some with a redundant shortcut, under random clauses of three.</summary>
    public static ClauseSet EquivalenceChains(Random random, int variables)
    {
        var draft = new ClauseDraft(random, variables);
        Literal[] literals = [.. draft.PickAssignment().Select((value, index) => new Variable(index).WithValue(value))];
        int classes = 0;
        for (int first = 0; first < variables; classes++)
        {
            int last = Math.Min(variables - 1, first + random.Next(5));
            for (int link = first; link < last; link++)
                draft.Add(~literals[link], literals[link + 1]);
            if (last > first && random.Next(4) > 0)
                draft.Add(~literals[last], literals[first]);
            if (last > first + 1 && random.Next(2) == 0)
                draft.Add(~literals[first], literals[last]);
            first = last + 1;
        }

        for (int left = random.Next(4 * classes, 6 * classes); left > 0; left--)
            draft.Add(draft.Pick(3));
        return draft.Build();
    }
}
