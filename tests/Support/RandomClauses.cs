using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Support;

/// <summary>Seeded formulas without structure.</summary>
internal static class RandomClauses
{
    /// <summary>Clauses from DIMACS literals, where variable n is <c>new Variable(n - 1)</c>.</summary>
    public static ClauseSet FromDimacs(params int[][] clauses) =>
        ToClauseSet(
            clauses.SelectMany(clause => clause).Select(Math.Abs).DefaultIfEmpty(0).Max(),
            clauses.Select(clause => clause.Select(Literal.FromNumber).ToArray()));

    public static ClauseSet ToClauseSet(int variables, IEnumerable<Literal[]> clauses)
    {
        var builder = new ClauseSetBuilder();
        foreach (Literal[] clause in clauses)
            builder.Add(clause);
        return builder.Build(variables);
    }

    /// <summary>Uniform literals, so a clause may repeat one or be a tautology.</summary>
    public static Literal[] Literals(Random random, int variables, int count) =>
        [.. Enumerable.Range(0, count).Select(_ => new Literal(random.Next(2 * variables)))];

    public static ClauseSet Uniform(Random random, int variables, int clauses, int width = 3) =>
        ToClauseSet(variables, Enumerable.Range(0, clauses).Select(_ => Literals(random, variables, width)));

    /// <summary>Clauses of one to five literals, about as often satisfiable as not.</summary>
    public static ClauseSet Mixed(Random random, int variables)
    {
        int count = (int)(variables * (3 + (2.5 * random.NextDouble())));
        return ToClauseSet(variables, Enumerable.Range(0, count).Select(_ => Literals(random, variables, Width())));

        int Width() => random.Next(200) switch { 0 => 1, < 20 => 2, < 170 => 3, < 190 => 4, _ => 5 };
    }

    /// <summary>One pigeon more than there are holes: unsatisfiable, and hard for resolution.</summary>
    public static ClauseSet Pigeonhole(int holes)
    {
        var clauses = new List<Literal[]>();
        for (int pigeon = 0; pigeon <= holes; pigeon++)
        {
            clauses.Add([.. Enumerable.Range(0, holes).Select(hole => Sits(pigeon, hole))]);
            for (int hole = 0; hole < holes; hole++)
            {
                for (int other = 0; other < pigeon; other++)
                    clauses.Add([~Sits(other, hole), ~Sits(pigeon, hole)]);
            }
        }

        return ToClauseSet((holes + 1) * holes, clauses);

        Literal Sits(int pigeon, int hole) => new Variable((pigeon * holes) + hole).Positive;
    }
}
