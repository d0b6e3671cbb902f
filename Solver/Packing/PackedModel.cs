using SatCluster.Solver.Jobs;

namespace SatCluster.Solver.Packing;

/// <summary>A model as a cluster stores it: the gaps between its true variables.</summary>
internal static class PackedModel
{
    private const int Version = 1;

    public static List<byte[]> Pack(Model model)
    {
        var writer = new ChunkWriter(Version);
        writer.Write(model.VariableCount);
        writer.Write(model.TrueVariables.Length);
        int previous = 0;
        foreach (int variable in model.TrueVariables)
        {
            writer.Write(variable - previous - 1);
            previous = variable;
        }

        return writer.Finish();
    }

    /// <exception cref="InvalidDataException">The chunks hold no model of this version.</exception>
    public static Model Unpack(IEnumerable<byte[]> chunks)
    {
        using var reader = new ChunkReader(chunks, "stored model", Version);
        int variables = reader.ReadInt();
        int[] trueVariables = new int[reader.ReadInt(variables)];
        int previous = 0;
        foreach (ref int variable in trueVariables.AsSpan())
            previous = variable = previous + 1 + reader.ReadInt(variables - previous - 1);
        reader.ExpectEnd();
        return new Model(variables, trueVariables);
    }
}
