using SatCluster.Solver.Engines.Branching;
using SatCluster.Solver.Proofs;
using SatCluster.Solver.Published.LiteralRemoval;
using SatCluster.Solver.Research.Lockstep;

namespace SatCluster.Solver.Jobs.Options;

/// <summary>Refuses options that mean nothing, alone or together.</summary>
internal static class OptionRules
{
    /// <summary>Years of one core, and far enough from overflow for any sum of budgets.</summary>
    public const long MostTicks = 1L << 52;

    /// <summary>A few minutes. Simulated time adds up many latencies.</summary>
    public const long MostLatency = 10_000_000_000;

    /// <exception cref="ArgumentException">The first rule that is broken.</exception>
    public static void Check(SolveOptions options)
    {
        CheckSolving(options);
        CheckSplitting(options);
        CheckSimulation(options);
    }

    private static void CheckSolving(SolveOptions options)
    {
        if (options.Workers is < 1 or > SolveOptions.MaxWorkers)
            Refuse($"The number of workers must be from 1 to {SolveOptions.MaxWorkers}, not {options.Workers}.");
        if (options.Timeout is { Ticks: < 0 })
            Refuse("The timeout must not be negative.");
        if (options.MemoryLimit <= 0)
            Refuse("The memory limit must be positive.");
        if (options.Strategy is < Strategy.Auto or > Strategy.Portfolio)
            Refuse($"{options.Strategy} is not a strategy.");
        if (options.Engine is < Engine.Auto or > Engine.SolveRemLit)
            Refuse($"{options.Engine} is not an engine.");
        if (options.PurlLevel is < 1 or > ExactPurl.MaxLevel)
            Refuse($"The PURL level must be from 1 to {ExactPurl.MaxLevel}, not {options.PurlLevel}.");
        if (options.PurlLevel != 1 && options.Engine != Engine.SolveRemLit)
            Refuse("Only the engine solve-rem-lit takes a PURL level.");
        if (options.NeedsProof && options.Engine == Engine.Clausewise)
            Refuse("The engine clausewise gives no proof.");
        if (options.ProofFormat is < ProofFormat.Lrat or > ProofFormat.BinaryDrat)
            Refuse($"{options.ProofFormat} is not a proof format.");
        if (options.ProofPath is "")
            Refuse("The proof's path is empty.");

        CheckLiterals(options.Assumptions, "assumption");
    }

    /// <summary>A cluster keeps a proof without a path for it, so the options alone do not tell.</summary>
    public static void CheckProvable(SolveOptions options)
    {
        if (options.External is not null)
            Refuse("An external solver gives no proof.");
        if (options.CubesOnly)
            Refuse("A search inside the cubes alone gives no proof, since the formula may have a model outside them.");
    }

    private static void CheckSplitting(SolveOptions options)
    {
        ArgumentNullException.ThrowIfNull(options.Split);
        CheckLiterals(options.SplitVariables, "split variable");
        if ((options.Split == SplitHeuristics.List) != (options.SplitVariables.Count > 0))
            Refuse("The heuristic list and the split variables need each other.");
        if (options.CubeTicks is < 1 or > MostTicks)
            Refuse($"The ticks of a cube must be from 1 to {MostTicks}.");
        if (options.NeverSplits && options is not
            { Split: SplitHeuristics.Lookahead, Heuristic: null, CubeTicks: null, External: null })
        {
            Refuse("This strategy or engine makes no cubes, so it takes no heuristic, cube size or external solver.");
        }

        if (options.External is not null && options.Engine == Engine.Lookahead)
            Refuse("Cubes go either to an external solver or to the engine lookahead.");
        if (options.NeedsProof)
            CheckProvable(options);
    }

    private static void CheckSimulation(SolveOptions options)
    {
        if (!options.Deterministic)
        {
            if (options is not { Latency: Simulation.StandardLatency, MaxTicks: null, FaultSeed: null })
                Refuse("Only a deterministic job has a latency, a limit in ticks or simulated faults.");
            return;
        }

        if (options.Workers > Simulation.MostWorkers)
            Refuse($"A deterministic job has at most {Simulation.MostWorkers} workers, not {options.Workers}.");
        if (options.External is not null)
            Refuse("A deterministic job takes no external solver, whose effort can only be timed.");
        if (options.Latency is < 0 or > MostLatency)
            Refuse($"The latency must be from 0 to {MostLatency} ticks.");
        if (options.MaxTicks is < 1 or > MostTicks)
            Refuse($"The limit in ticks must be from 1 to {MostTicks}.");
    }

    private static void CheckLiterals(IReadOnlyList<int> literals, string role)
    {
        ArgumentNullException.ThrowIfNull(literals);
        for (int index = 0; index < literals.Count; index++)
        {
            if (literals[index] is 0 or int.MinValue)
                Refuse($"The {role} {literals[index]} is not a literal.");
        }
    }

    private static void Refuse(string reason) => throw new ArgumentException(reason);
}
