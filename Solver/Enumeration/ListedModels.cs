using SatCluster.Solver.Enumeration.Regions;
using SatCluster.Solver.Packing;

namespace SatCluster.Solver.Enumeration;

/// <summary>One piece of a listing's output.</summary>
/// <param name="Variables">The user's number for each bit of a model.</param>
/// <param name="Models">At least one.</param>
internal sealed record ListedModels(int[] Variables, ModelBatch Models)
{
    private const int Version = 1;

    /// <exception cref="InvalidDataException">The bytes are no piece of this version.</exception>
    public static ListedModels Unpack(byte[] bytes) => PackedRecord.Unpack(bytes, "listing", Version, reader =>
        new ListedModels(
            reader.ReadBoolean() ? [.. Enumerable.Range(1, reader.ReadIndex(int.MaxValue))] : reader.ReadItems<int>(),
            ModelBatch.Read(reader)));

    /// <summary>The inverse of <see cref="Digits"/>.</summary>
    public static ListedModels FromDigits(int[] variables, IReadOnlyList<string> models)
    {
        int length = ModelBatch.RowLength(variables.Length);
        byte[] rows = new byte[length * models.Count];
        for (int row = 0; row < models.Count; row++)
        {
            string digits = models[row];
            for (int place = 0; place < variables.Length; place++)
                rows[(row * length) + (place >> 3)] |= (byte)((digits[place] & 1) << (place & 7));
        }

        return new ListedModels(variables, new ModelBatch(models.Count, rows));
    }

    public byte[] Pack() => PackedRecord.Pack(Version, writer =>
    {
        // They ascend, so the last tells whether they are simply the first so many.
        bool areFirst = Variables is [] || Variables[^1] == Variables.Length;
        writer.Write(areFirst);
        if (areFirst)
            writer.WriteNumbers(Variables.Length);
        else
            writer.WriteItems<int>(Variables);
        Models.Write(writer);
    });

    /// <summary>Each model as a 0 or a 1 for each variable.</summary>
    public IEnumerable<string> Digits() => Enumerable.Range(0, Models.Count).Select(row =>
        string.Create(Variables.Length, row, (digits, index) =>
        {
            ReadOnlySpan<byte> model = Models[index];
            for (int place = 0; place < digits.Length; place++)
                digits[place] = ModelBatch.IsTrue(model, place) ? '1' : '0';
        }));
}
