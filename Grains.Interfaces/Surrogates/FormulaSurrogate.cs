using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Grains.Interfaces.Surrogates;

[GenerateSerializer, Alias("satcluster.formula")]
internal struct FormulaSurrogate
{
    [Id(0)] public int VariableCount;

    /// <summary>As in DIMACS: the user's numbers, with a 0 after each clause.</summary>
    [Id(1)] public int[] Literals;

    [Id(2)] public string[] Warnings;

    [Id(3)] public int[][] Cubes;
}

[RegisterConverter]
internal sealed class FormulaConverter : IConverter<Formula, FormulaSurrogate>
{
    public FormulaSurrogate ConvertToSurrogate(in Formula value)
    {
        int[] literals = new int[value.Clauses.LiteralCount + value.ClauseCount];
        for (int index = 0, end = 0; index < value.ClauseCount; index++, end++)
        {
            foreach (Literal literal in value.Clauses[index])
                literals[end++] = value.Names.ToDimacs(literal);
        }

        return new()
        {
            VariableCount = value.VariableCount,
            Literals = literals,
            Warnings = [.. value.Warnings],
            Cubes = [.. value.ListCubes()],
        };
    }

    public Formula ConvertFromSurrogate(in FormulaSurrogate surrogate)
    {
        var builder = new FormulaBuilder();
        ReadOnlySpan<int> rest = surrogate.Literals;
        for (int length; (length = rest.IndexOf(0)) >= 0; rest = rest[(length + 1)..])
            builder.AddClause(rest[..length]);

        Formula built = builder.Build();
        return new Formula(built.Clauses, built.Names, surrogate.VariableCount, surrogate.Warnings)
            .WithCubes(surrogate.Cubes);
    }
}
