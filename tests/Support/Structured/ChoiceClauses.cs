using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Support.Structured;

/// <summary>Formulas rich in pairwise at-most-one constraints, over at least six variables.</summary>
internal static class ChoiceClauses
{
    /// <summary>Three or four colours for a random graph that has about as many edges as they can take.</summary>
    public static ClauseSet Colouring(Random random, int variables)
    {
        int colours = variables < 24 ? 3 : random.Next(3, 5);
        Literal[][] vertices = Grid(variables / colours, colours);
        var draft = new ClauseDraft(random, variables);
        foreach (Literal[] choices in vertices)
        {
            draft.Add(choices);
            draft.AddAtMostOne(choices);
        }

        for (int left = (int)(vertices.Length * (colours == 3 ? 2.2 : 4.1)); left > 0; left--)
        {
            Literal[] ends = ClauseDraft.Pick(random, vertices.Length, 2);
            for (int colour = 0; colour < colours; colour++)
                draft.Add(~vertices[ends[0].Variable.Index][colour], ~vertices[ends[1].Variable.Index][colour]);
        }

        return draft.Build();
    }

    /// <summary>Pigeons that each accept some of at most seven holes. There may be one pigeon too many.</summary>
    public static ClauseSet Matching(Random random, int variables)
    {
        int holes = Math.Clamp((int)Math.Sqrt(variables + 0.25) - random.Next(2), 2, 7);
        Literal[][] pigeons = Grid(Math.Min(variables / holes, holes + random.Next(2)), holes);
        var draft = new ClauseDraft(random, variables);
        foreach (Literal[] choices in pigeons)
        {
            int certain = random.Next(holes);
            draft.Add([.. choices.Where((_, hole) => hole == certain || random.Next(5) > 0)]);
        }

        for (int hole = 0; hole < holes; hole++)
            draft.AddAtMostOne([.. pigeons.Select(choices => choices[hole])]);
        return draft.Build();
    }

    private static Literal[][] Grid(int rows, int columns) =>
        [.. Enumerable.Range(0, rows * columns).Select(index => new Variable(index).Positive).Chunk(columns)];
}
