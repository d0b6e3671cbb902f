using SatCluster.Solver.Parallelism.Cubes;

namespace SatCluster.Grains.Interfaces.Surrogates;

[GenerateSerializer, Alias("satcluster.cube-record")]
internal struct CubeRecordSurrogate
{
    [Id(0)] public int Worker;
    [Id(1)] public int[] Literals;
    [Id(2)] public long Ticks;
    [Id(3)] public int Result;
    [Id(4)] public string Method;
    [Id(5)] public int Given;
    [Id(6)] public double Seconds;
    [Id(7)] public long Conflicts;
}

[RegisterConverter]
internal sealed class CubeRecordConverter : IConverter<CubeRecord, CubeRecordSurrogate>
{
    public CubeRecordSurrogate ConvertToSurrogate(in CubeRecord value) => new()
    {
        Worker = value.Worker,
        Literals = value.Literals,
        Ticks = value.Ticks,
        Result = (int)value.Result,
        Method = value.Method,
        Given = value.Given,
        Seconds = value.Seconds,
        Conflicts = value.Conflicts,
    };

    public CubeRecord ConvertFromSurrogate(in CubeRecordSurrogate surrogate) => new(
        surrogate.Worker,
        surrogate.Literals,
        surrogate.Ticks,
        (CubeResult)surrogate.Result,
        surrogate.Method,
        surrogate.Given)
    {
        Seconds = surrogate.Seconds,
        Conflicts = surrogate.Conflicts,
    };
}
