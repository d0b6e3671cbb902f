using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Support;
using SatCluster.Tester.Cases;

namespace SatCluster.Tester;

/// <summary>A case's clauses as DIMACS. The rest is told in comments, and is drawn again from the seed.</summary>
internal static class CaseFile
{
    public static string ReplayCommand(Case test, string? path = null) =>
        $"dotnet run --project tests/Tester -- --seed {test.Seed} --runs 1 " +
        $"--driver {test.Driver.ToString().ToLowerInvariant()}" +
        (path is null ? "" : $" --formula '{path.Replace("'", @"'\''", StringComparison.Ordinal)}'");

    public static void Write(string path, Case test)
    {
        using var writer = new StreamWriter(path);
        foreach (string line in test.Describe().Prepend(ReplayCommand(test, path)))
            writer.Write($"c {line}\n");
        PlainDimacs.Write(writer, test.Clauses);
    }

    /// <summary>The case with the file's clauses in place of its own.</summary>
    public static Case Read(string path, Case test)
    {
        Formula formula = Formula.Read(path);
        IEnumerable<Literal[]> clauses = formula.Clauses.ToArrays()
            .Select(clause => clause.Select(formula.Names.ToDimacs).Select(Literal.FromNumber).ToArray());
        int variables = Math.Max(formula.VariableCount, test.Clauses.VariableCount);
        return test.With(RandomClauses.ToClauseSet(variables, clauses));
    }
}
