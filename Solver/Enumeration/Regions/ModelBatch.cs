using SatCluster.Solver.Packing;

namespace SatCluster.Solver.Enumeration.Regions;

/// <summary>Models as rows of whole bytes, with a bit for each shown variable, lowest first.</summary>
internal sealed record ModelBatch(int Count, byte[] Rows)
{
    public static ModelBatch Empty { get; } = new(0, []);

    public ReadOnlySpan<byte> this[int index] => Rows.AsSpan(index * (Rows.Length / Count), Rows.Length / Count);

    public static int RowLength(int shown) => (shown + 7) / 8;

    public static bool IsTrue(ReadOnlySpan<byte> row, int place) => ((row[place >> 3] >> (place & 7)) & 1) != 0;

    /// <summary>The first models, up to <paramref name="count"/>.</summary>
    public ModelBatch Take(long count) =>
        count >= Count ? this : new ModelBatch((int)count, Rows[..((int)count * (Rows.Length / Count))]);

    public static ModelBatch Read(BinaryReader reader) => new(reader.ReadIndex(int.MaxValue), reader.ReadItems<byte>());

    public void Write(BinaryWriter writer)
    {
        writer.WriteNumbers(Count);
        writer.WriteItems<byte>(Rows);
    }
}
