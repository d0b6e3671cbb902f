using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Packing;

namespace SatCluster.Solver.Enumeration;

/// <summary>An <see cref="EnumerationProblem"/> in chunks, each small enough for one message.</summary>
internal static class PackedProblem
{
    private const int Version = 1;

    public static List<byte[]> Pack(EnumerationProblem problem, CancellationToken cancellation)
    {
        var writer = new ChunkWriter(Version, cancellation);
        writer.Write(problem.IsCount ? 1 : 0);
        writer.Write(problem.Clauses.VariableCount);
        writer.Write(problem.Shown.Length);
        foreach (Variable variable in problem.Shown)
            writer.Write(variable.Index);
        writer.Write(problem.Clauses.Count);
        for (int index = 0; index < problem.Clauses.Count; index++)
        {
            writer.Write(problem.Clauses[index].Length);
            foreach (Literal literal in problem.Clauses[index])
                writer.Write(literal.Code);
        }

        return writer.Finish();
    }

    /// <exception cref="InvalidDataException">The chunks hold no problem of this version.</exception>
    public static EnumerationProblem Unpack(IEnumerable<byte[]> chunks, CancellationToken cancellation)
    {
        using var reader = new ChunkReader(chunks, "formula to enumerate", Version, cancellation);
        (bool isCount, int variables) = (reader.ReadInt(1) == 1, reader.ReadInt(ReadOptions.VariableCeiling - 1));
        List<Variable> shown = [];
        for (int count = reader.ReadInt(variables); shown.Count < count;)
            shown.Add(new Variable(reader.ReadInt(variables - 1)));

        var clauses = new ClauseSetBuilder();
        List<Literal> clause = [];
        for (int count = reader.ReadInt(); clauses.Count < count; clause.Clear())
        {
            for (int length = reader.ReadInt(); clause.Count < length;)
                clause.Add(new Literal(reader.ReadInt((2 * variables) - 1)));
            clauses.Add([.. clause]);
        }

        reader.ExpectEnd();
        return new EnumerationProblem(clauses.Build(variables), [.. shown], isCount);
    }
}
