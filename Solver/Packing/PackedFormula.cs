using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Formulas.Input;

namespace SatCluster.Solver.Packing;

/// <summary>
/// A formula as a cluster stores it: the clauses and cubes as read, in the user's numbers. Files that differ only in
/// comments, layout or compression pack to the same bytes.
/// </summary>
internal static class PackedFormula
{
    private const int Version = 1;

    public static List<byte[]> Pack(Formula formula, CancellationToken cancellation)
    {
        var writer = new ChunkWriter(Version, cancellation);
        writer.Write(formula.VariableCount);
        Write(writer, formula.Clauses, formula.Names);
        Write(writer, formula.Cubes ?? new ClauseSetBuilder().Build(0), VariableNames.Identity(formula.VariableCount));
        return writer.Finish();
    }

    /// <exception cref="InvalidDataException">The chunks hold no formula of this version.</exception>
    public static Formula Unpack(IEnumerable<byte[]> chunks, CancellationToken cancellation) =>
        Unpack(chunks, budget: null, cancellation);

    /// <exception cref="InvalidDataException">The chunks are not of this version, or overrun the budget.</exception>
    public static Formula Unpack(
        IEnumerable<byte[]> chunks, ReadingBudget? budget, CancellationToken cancellation)
    {
        using var reader = new ChunkReader(chunks, "stored formula", Version, cancellation);
        int variables = reader.ReadInt(ReadOptions.VariableCeiling);
        ClauseBuffer clauses = Read(reader, variables, budget), cubes = Read(reader, variables, budget);
        reader.ExpectEnd();
        return Formula.From(clauses, variables, [], cancellation).WithCubes(cubes.ToClauseSet());
    }

    private static void Write(ChunkWriter writer, ClauseSet clauses, VariableNames names)
    {
        writer.Write(clauses.Count);
        for (int index = 0; index < clauses.Count; index++)
        {
            foreach (Literal literal in clauses[index])
                writer.Write((2L * Math.Abs(names.ToDimacs(literal))) + (literal.IsNegative ? 1 : 0));
            writer.Write(0);
        }
    }

    private static ClauseBuffer Read(ChunkReader reader, int variables, ReadingBudget? budget)
    {
        var clauses = new ClauseBuffer(budget);
        for (int count = reader.ReadInt(); clauses.Count < count; clauses.EndClause())
        {
            while (reader.Read() is not 0 and long code)
            {
                int variable = code >= 2 && code >> 1 <= variables ? (int)(code >> 1) : throw reader.Damaged();
                clauses.Add((code & 1) == 0 ? variable : -variable);
            }
        }

        return clauses;
    }
}
