using SatCluster.Solver.Engines;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Jobs.Options;
using SatCluster.Solver.Proofs;

namespace SatCluster.Grains.Interfaces.Surrogates;

/// <summary>Only <see cref="Text"/> is written. The other fields are how version 0.1.0 stored options.</summary>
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
    [Id(24)] public string? Text;
}

[RegisterConverter]
internal sealed class SolveOptionsConverter : IConverter<SolveOptions, SolveOptionsSurrogate>
{
    public SolveOptionsSurrogate ConvertToSurrogate(in SolveOptions value) =>
        new() { Text = StoredOptions.Write(value) };

    public SolveOptions ConvertFromSurrogate(in SolveOptionsSurrogate surrogate) =>
        surrogate.Text is { } text ? StoredOptions.Read(text) : FromFields(surrogate);

    private static SolveOptions FromFields(in SolveOptionsSurrogate old) => new()
    {
        Workers = old.Workers,
        Timeout = old.Timeout,
        MemoryLimit = old.MemoryLimit,
        Strategy = (Strategy)old.Strategy,
        Preprocess = old.Preprocess,
        Engine = (Engine)old.Engine,
        Seed = old.Seed,
        Assumptions = old.Assumptions,
        ProofPath = old.ProofPath,
        ProofFormat = (ProofFormat)old.ProofFormat,
        Verify = old.Verify,
        Techniques = (Techniques)old.Techniques,
        ShortIntervals = old.ShortIntervals,
        ForceSplits = old.ForceSplits,
        PurlLevel = old.PurlLevel,
        Split = old.Split,
        SplitVariables = old.SplitVariables,
        CubeTicks = old.CubeTicks,
        CubesOnly = old.CubesOnly,
        External = old.External,
        Deterministic = old.Deterministic,
        Latency = old.Latency,
        MaxTicks = old.MaxTicks,
        FaultSeed = old.FaultSeed,
    };
}
