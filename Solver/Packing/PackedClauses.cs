using SatCluster.Solver.Engines.Reconstruction;
using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Solver.Packing;

/// <summary>A simplified formula or its reconstruction stack as a cluster stores it, with proof ids.</summary>
internal static class PackedClauses
{
    private const int Version = 1;

    public static List<byte[]> Pack(ClauseSet clauses, CancellationToken cancellation)
    {
        var writer = new ChunkWriter(Version, cancellation);
        writer.Write(clauses.VariableCount);
        writer.Write(clauses.Count);
        writer.Write(clauses.LiteralCount);
        for (int index = 0; index < clauses.Count; index++)
            Write(writer, clauses[index], clauses.IdOf(index));
        return writer.Finish();
    }

    public static List<byte[]> Pack(ModelExtension extension, CancellationToken cancellation)
    {
        var writer = new ChunkWriter(Version, cancellation);
        writer.Write(extension.Count);
        for (int index = 0; index < extension.Count; index++)
            Write(writer, extension[index], extension.IdOf(index));
        return writer.Finish();
    }

    /// <exception cref="InvalidDataException">The chunks hold no clauses of this version.</exception>
    public static ClauseSet UnpackClauses(IEnumerable<byte[]> chunks, CancellationToken cancellation)
    {
        using var reader = new ChunkReader(chunks, "stored simplified formula", Version, cancellation);
        (int variables, int count, int literals) = (reader.ReadInt(), reader.ReadInt(), reader.ReadInt());
        var clauses = new ClauseSetBuilder(keepIds: true, count, literals);
        Read(reader, count, variables, clauses.Add);
        return clauses.Build(variables);
    }

    /// <exception cref="InvalidDataException">The chunks hold no stack of this version.</exception>
    public static ModelExtension UnpackExtension(
        IEnumerable<byte[]> chunks, int variables, CancellationToken cancellation)
    {
        using var reader = new ChunkReader(chunks, "stored reconstruction stack", Version, cancellation);
        var extension = new ModelExtension();
        Read(reader, reader.ReadInt(), variables, extension.Add);
        return extension;
    }

    private static void Write(ChunkWriter writer, ReadOnlySpan<Literal> clause, long id)
    {
        writer.Write(id);
        writer.Write(clause.Length);
        foreach (Literal literal in clause)
            writer.Write(literal.Code);
    }

    private static void Read(ChunkReader reader, int count, int variables, Action<ReadOnlySpan<Literal>, long> add)
    {
        int largestCode = (int)((2L * variables) - 1);
        Literal[] clause = [];
        for (int index = 0; index < count; index++)
        {
            long id = reader.Read();
            int length = reader.ReadInt();
            if (length > clause.Length)
                clause = new Literal[length];
            for (int position = 0; position < length; position++)
                clause[position] = new Literal(reader.ReadInt(largestCode));
            add(clause.AsSpan(0, length), id);
        }

        reader.ExpectEnd();
    }
}
