using SatCluster.Solver.Engines;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Proofs;

namespace SatCluster.Grains.Interfaces.Surrogates;

[GenerateSerializer, Alias("satcluster.solve-options")]
internal struct SolveOptionsSurrogate
{
    [Id(0)] public int Workers;
    [Id(1)] public TimeSpan? Timeout;
    [Id(2)] public long? MemoryLimit;
    [Id(3)] public int Strategy;
    [Id(4)] public bool Preprocess;
    [Id(5)] public int Engine;
    [Id(6)] public int Seed;
    [Id(7)] public int[] Assumptions;
    [Id(8)] public string? ProofPath;
    [Id(9)] public int ProofFormat;
    [Id(10)] public bool Verify;
    [Id(11)] public int Techniques;
    [Id(12)] public bool ShortIntervals;
    [Id(13)] public bool ForceSplits;
    [Id(14)] public int PurlLevel;
    [Id(15)] public string Split;
    [Id(16)] public int[] SplitVariables;
    [Id(17)] public long? CubeTicks;
    [Id(18)] public bool CubesOnly;
    [Id(19)] public string? External;
    [Id(20)] public bool Deterministic;
    [Id(21)] public long Latency;
    [Id(22)] public long? MaxTicks;
    [Id(23)] public int? FaultSeed;
}

[RegisterConverter]
internal sealed class SolveOptionsConverter : IConverter<SolveOptions, SolveOptionsSurrogate>
{
    public SolveOptionsSurrogate ConvertToSurrogate(in SolveOptions value) => new()
    {
        Workers = value.Workers,
        Timeout = value.Timeout,
        MemoryLimit = value.MemoryLimit,
        Strategy = (int)value.Strategy,
        Preprocess = value.Preprocess,
        Engine = (int)value.Engine,
        Seed = value.Seed,
        Assumptions = [.. value.Assumptions],
        ProofPath = value.ProofPath,
        ProofFormat = (int)value.ProofFormat,
        Verify = value.Verify,
        Techniques = (int)value.Techniques,
        ShortIntervals = value.ShortIntervals,
        ForceSplits = value.ForceSplits,
        PurlLevel = value.PurlLevel,
        Split = value.Split,
        SplitVariables = [.. value.SplitVariables],
        CubeTicks = value.CubeTicks,
        CubesOnly = value.CubesOnly,
        External = value.External,
        Deterministic = value.Deterministic,
        Latency = value.Latency,
        MaxTicks = value.MaxTicks,
        FaultSeed = value.FaultSeed,
    };

    public SolveOptions ConvertFromSurrogate(in SolveOptionsSurrogate surrogate) => new()
    {
        Workers = surrogate.Workers,
        Timeout = surrogate.Timeout,
        MemoryLimit = surrogate.MemoryLimit,
        Strategy = (Strategy)surrogate.Strategy,
        Preprocess = surrogate.Preprocess,
        Engine = (Engine)surrogate.Engine,
        Seed = surrogate.Seed,
        Assumptions = surrogate.Assumptions,
        ProofPath = surrogate.ProofPath,
        ProofFormat = (ProofFormat)surrogate.ProofFormat,
        Verify = surrogate.Verify,
        Techniques = (Techniques)surrogate.Techniques,
        ShortIntervals = surrogate.ShortIntervals,
        ForceSplits = surrogate.ForceSplits,
        PurlLevel = surrogate.PurlLevel,
        Split = surrogate.Split,
        SplitVariables = surrogate.SplitVariables,
        CubeTicks = surrogate.CubeTicks,
        CubesOnly = surrogate.CubesOnly,
        External = surrogate.External,
        Deterministic = surrogate.Deterministic,
        Latency = surrogate.Latency,
        MaxTicks = surrogate.MaxTicks,
        FaultSeed = surrogate.FaultSeed,
    };
}
