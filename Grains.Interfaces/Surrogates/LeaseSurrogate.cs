using SatCluster.Solver.Parallelism.Protocol;

namespace SatCluster.Grains.Interfaces.Surrogates;

[GenerateSerializer, Alias("satcluster.lease")]
internal struct LeaseSurrogate
{
    [Id(0)] public int Worker;
    [Id(1)] public long Epoch;
    [Id(2)] public int Kind;
    [Id(3)] public int[] Cube;
    [Id(4)] public long Ticks;
    [Id(5)] public int Takeovers;
    [Id(6)] public byte[]? Payload;
}

[RegisterConverter]
internal sealed class LeaseConverter : IConverter<Lease, LeaseSurrogate>
{
    public LeaseSurrogate ConvertToSurrogate(in Lease value) => new()
    {
        Worker = value.Worker,
        Epoch = value.Epoch,
        Kind = (int)value.Kind,
        Cube = LiteralCodes.Of(value.Cube),
        Ticks = value.Ticks,
        Takeovers = value.Takeovers,
        Payload = value.Payload,
    };

    public Lease ConvertFromSurrogate(in LeaseSurrogate surrogate) => new(
        surrogate.Worker,
        surrogate.Epoch,
        (LeaseKind)surrogate.Kind,
        LiteralCodes.ToLiterals(surrogate.Cube),
        surrogate.Ticks)
    {
        Takeovers = surrogate.Takeovers,
        Payload = surrogate.Payload,
    };
}
