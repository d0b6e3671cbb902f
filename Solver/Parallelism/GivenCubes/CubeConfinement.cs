using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Solver.Parallelism.GivenCubes;

/// <summary>
/// Confines a search to the user's cubes, by clauses that exclude everything else. Classes, preprocessing and every
/// engine then need to know nothing of it.
/// </summary>
internal static class CubeConfinement
{
    /// <param name="formula">It has cubes.</param>
    /// <param name="variables">Those that the user knows. New ones are numbered after them.</param>
    /// <param name="cancellation">Ends the work.</param>
    public static Formula Confine(Formula formula, int variables, CancellationToken cancellation)
    {
        var clauses = new ClauseBuffer();
        for (int index = 0; index < formula.ClauseCount; index++, clauses.EndClause())
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (Literal literal in formula.Clauses[index])
                clauses.Add(formula.Names.ToDimacs(literal));
        }

        ClauseSet cubes = formula.Cubes!;
        var builder = new GuideBuilder(cancellation);
        for (int index = 0; index < cubes.Count; index++)
            builder.Add(index + 1, [.. cubes[index]]);
        CubeGuide tree = builder.Build();
        if (builder.IsExact)
            BlockUncoveredLeaves(tree.Nodes, clauses);
        else
            SelectOne(cubes, variables, clauses);
        return Formula.From(clauses, variables, [], cancellation).WithCubes(cubes);
    }

    /// <summary>
    /// A clause needs only the real forks on its way: the other decisions follow from shorter clauses.
    /// </summary>
    private static void BlockUncoveredLeaves(GuideNode[] nodes, ClauseBuffer clauses)
    {
        List<Literal> forks = [];
        var toVisit = new Stack<(int At, int Forks, Literal Fork)>([(0, 0, Literal.None)]);
        while (toVisit.TryPop(out (int At, int Forks, Literal Fork) visit))
        {
            forks.RemoveRange(visit.Forks, forks.Count - visit.Forks);
            if (visit.Fork != Literal.None)
                forks.Add(visit.Fork);

            GuideNode node = nodes[visit.At];
            if (node.Cubes == 0)
            {
                forks.ForEach(fork => clauses.Add((~fork).ToNumber()));
                clauses.EndClause();
            }
            else if (node.Branch != Literal.None)
            {
                toVisit.Push((node.Second, forks.Count, ~node.Branch));
                toVisit.Push((visit.At + 1, forks.Count, nodes[node.Second].Cubes > 0 ? node.Branch : Literal.None));
            }
        }
    }

    /// <summary>Gives each cube a new variable that implies it, and requires one of them.</summary>
    private static void SelectOne(ClauseSet cubes, int variables, ClauseBuffer clauses)
    {
        if (variables > ReadOptions.VariableCeiling - cubes.Count)
            throw new ArgumentException("Cubes that overlap take a variable each, and no numbers are left for them.");

        for (int index = 0; index < cubes.Count; index++)
        {
            foreach (Literal literal in cubes[index])
            {
                clauses.Add(-(variables + index + 1));
                clauses.Add(literal.ToNumber());
                clauses.EndClause();
            }
        }

        for (int index = 0; index < cubes.Count; index++)
            clauses.Add(variables + index + 1);
        clauses.EndClause();
    }
}
