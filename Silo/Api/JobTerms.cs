using System.Net;
using SatCluster.Grains.Interfaces.Gateway;
using SatCluster.Remote;
using SatCluster.Solver.Engines;
using SatCluster.Solver.Engines.Branching;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Jobs.Options;
using SatCluster.Solver.Proofs;
using SatCluster.Solver.Research.Lockstep;

namespace SatCluster.Silo.Api;

/// <summary>A caller's <see cref="JobOptions"/> in the solver's types, checked and held to limits.</summary>
internal sealed record JobTerms(JobSpec Spec, ReadOptions Reading)
{
    /// <exception cref="ClusterException">An option has a value that means nothing.</exception>
    public static JobTerms From(JobOptions options, ReadOptions limits)
    {
        try
        {
            ReadOptions reading = ReadingFrom(options, limits);
            SolveOptions solving = SolvingFrom(options);
            solving.Validate();
            if (options.Proof)
                OptionRules.CheckProvable(solving);

            // A model lists every variable up to the largest assumed.
            if (solving.Assumptions.Any(literal => Math.Abs(literal) > reading.MaxVariables))
                throw new ArgumentException($"an assumption is beyond the limit of {reading.MaxVariables} variables");

            var spec = new JobSpec("", solving)
            {
                Proof = options.Proof,
                Priority = options.Priority,
                Relaxed = options.Relaxed,
                Strict = options.Strict,
            };
            return new JobTerms(spec, reading);
        }
        catch (ArgumentException mistake)
        {
            throw new ClusterException(HttpStatusCode.BadRequest, mistake.Message, mistake);
        }
    }

    /// <summary>The way back, for the command line. Workers, priority and proof are the caller's to add.</summary>
    public static JobOptions ToOptions(SolveOptions solving, ReadOptions reading) => new()
    {
        Timeout = solving.Timeout,
        MemoryMegabytes = (int?)(solving.MemoryLimit >> 20),
        Strategy = KebabCase.Of(solving.Strategy),
        Engine = KebabCase.Of(solving.Engine),
        PurlLevel = solving.PurlLevel,
        Preprocess = solving.Preprocess,
        Without = Array.ConvertAll(EachTechnique.In(~solving.Techniques), technique => KebabCase.Of(technique)),
        Split = solving.Split,
        SplitVariables = solving.SplitVariables,
        CubeTicks = solving.CubeTicks,
        CubesOnly = solving.CubesOnly,
        External = solving.External,
        Deterministic = solving.Deterministic,
        Latency = solving.Deterministic ? solving.Latency : null,
        MaxTicks = solving.MaxTicks,
        FaultSeed = solving.FaultSeed,
        Seed = solving.Seed,
        Assumptions = solving.Assumptions,
        ProofFormat = KebabCase.Of(solving.ProofFormat),
        Verify = solving.Verify,
        Relaxed = reading.Relaxed,
        Strict = reading.Strict,
        MaxVariables = reading.MaxVariables,
        MaxBytes = reading.MaxBytes,
    };

    private static ReadOptions ReadingFrom(JobOptions options, ReadOptions limits)
    {
        if (options is { Relaxed: true, Strict: true })
            throw new ArgumentException("relaxed and strict exclude each other");
        if (options.MaxVariables < 0 || options.MaxBytes < 0)
            throw new ArgumentException("max_variables and max_bytes must not be negative");

        return new ReadOptions
        {
            Relaxed = options.Relaxed,
            Strict = options.Strict,
            MaxVariables = Math.Min(options.MaxVariables ?? int.MaxValue, limits.MaxVariables),
            MaxBytes = Math.Min(options.MaxBytes ?? long.MaxValue, limits.MaxBytes),
        };
    }

    private static SolveOptions SolvingFrom(JobOptions options) => new()
    {
        Workers = options.Workers ?? (options.Deterministic ? 1 : SolveOptions.MaxWorkers),
        Timeout = options.Timeout,
        MemoryLimit = (long?)options.MemoryMegabytes << 20,
        Strategy = KebabCase.Parse("strategy", options.Strategy ?? "auto", Enum.GetValues<Strategy>()),
        Engine = KebabCase.Parse("engine", options.Engine ?? "auto", Enum.GetValues<Engine>()),
        PurlLevel = options.PurlLevel ?? 1,
        Preprocess = options.Preprocess,
        Techniques = options.Without.Aggregate(
            Techniques.All, (left, name) => left & ~KebabCase.Parse("without", name, EachTechnique.In(Techniques.All))),
        Split = options.Split ?? SplitHeuristics.ImpliedBy(options.SplitVariables),
        SplitVariables = options.SplitVariables,
        CubeTicks = options.CubeTicks,
        CubesOnly = options.CubesOnly,
        External = options.External,
        Deterministic = options.Deterministic,
        Latency = options.Latency ?? Simulation.StandardLatency,
        MaxTicks = options.MaxTicks,
        FaultSeed = options.FaultSeed,
        Seed = options.Seed,
        Assumptions = options.Assumptions,
        ProofFormat = KebabCase.Parse("proof_format", options.ProofFormat ?? "lrat", Enum.GetValues<ProofFormat>()),
        Verify = options.Verify,
    };
}
