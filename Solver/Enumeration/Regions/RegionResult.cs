using System.Numerics;
using SatCluster.Solver.Packing;

namespace SatCluster.Solver.Enumeration.Regions;

/// <summary>
/// What became of a leased region. Its number of models is <c>Found + Factor * rest</c>, where the rest is the sum of
/// the parts' numbers, or their product if they are independent.
/// </summary>
/// <param name="Found">The number of models in the cubes that were closed.</param>
/// <param name="Parts">What is left. The worker is best placed to go on with the first.</param>
internal sealed record RegionResult(BigInteger Found, Region[] Parts)
{
    private const int Version = 1;

    public BigInteger Factor { get; init; } = BigInteger.One;

    public bool AreIndependent { get; init; }

    /// <summary>When listing, the models that were found.</summary>
    public ModelBatch Models { get; init; } = ModelBatch.Empty;

    public static RegionResult Unpack(byte[] bytes) => PackedRecord.Unpack(bytes, "report", Version, reader =>
    {
        var parts = new Region[reader.ReadIndex(bytes.Length)];
        for (int index = 0; index < parts.Length; index++)
            parts[index] = Region.Read(reader);
        return new RegionResult(reader.ReadBig(), parts)
        {
            Factor = reader.ReadBig(),
            AreIndependent = reader.ReadBoolean(),
            Models = ModelBatch.Read(reader),
        };
    });

    public byte[] Pack() => PackedRecord.Pack(Version, writer =>
    {
        writer.WriteNumbers(Parts.Length);
        Array.ForEach(Parts, part => part.Write(writer));
        writer.WriteBig(Found);
        writer.WriteBig(Factor);
        writer.Write(AreIndependent);
        Models.Write(writer);
    });
}
