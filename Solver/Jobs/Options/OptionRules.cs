using SatCluster.Solver.Engines.Branching;
using SatCluster.Solver.Parallelism.Protocol;
using SatCluster.Solver.Research.Lockstep;

namespace SatCluster.Solver.Jobs.Options;

/// <summary>Refuses options that mean nothing together. Each one's range is in its table.</summary>
internal static class OptionRules
{
    /// <exception cref="ArgumentException">The first rule that is broken.</exception>
    public static void Check(SolveOptions options)
    {
        ArgumentNullException.ThrowIfNull(options.Assumptions);
        ArgumentNullException.ThrowIfNull(options.Split);
        ArgumentNullException.ThrowIfNull(options.SplitVariables);
        if (options.Kind is JobKind.Count or JobKind.List)
            CheckCounting(options);
        OptionTables.Solving.Check(options);
        CheckSplitting(options);
        if (options.ProofPath is "")
            Refuse("The proof's path is empty.");
        if (options.NeedsProof)
            CheckProvable(options);
        if (options.Deterministic)
            CheckSimulation(options);
    }

    /// <summary>A cluster keeps a proof without a path for it, so the options alone do not tell.</summary>
    public static void CheckProvable(SolveOptions options)
    {
        if (options.Kind != JobKind.Solve)
            Refuse("A count or a listing takes no proof.");
        if (options.Engine == Engine.Clausewise)
            Refuse("The engine clausewise gives no proof.");
        if (options.External is not null)
            Refuse("An external solver gives no proof.");
        if (options.CubesOnly)
            Refuse("A search inside the cubes alone gives no proof, since the formula may have a model outside them.");
    }

    /// <summary>For a user who has named no heuristic: split variables then choose theirs.</summary>
    public static SolveOptions WithImpliedSplit(SolveOptions options) =>
        options with { Split = SplitHeuristics.ImpliedBy(options.SplitVariables) };

    private static void CheckCounting(SolveOptions options)
    {
        List<string> refused = options.Heuristic is null ? [] : ["heuristic"];
        foreach (OptionEntry<SolveOptions> entry in OptionTables.Solving.Entries)
        {
            if (entry.IsForDeciding && OptionTables.Solving.IsSet(entry, options))
                refused.Add(entry.Name);
        }

        if (refused.Count > 0)
            Refuse($"A count or a listing takes no {string.Join(" or ", refused)}.");
    }

    private static void CheckSplitting(SolveOptions options)
    {
        if ((options.Split == SplitHeuristics.List) != (options.SplitVariables.Count > 0))
            Refuse("The heuristic list and the split variables need each other.");
        if (options.NeverSplits && options is not
            { Split: SplitHeuristics.Lookahead, Heuristic: null, CubeTicks: null, External: null })
        {
            Refuse("This strategy or engine makes no cubes, so it takes no heuristic, cube size or external solver.");
        }

        if (options.External is not null && options.Engine == Engine.Lookahead)
            Refuse("Cubes go either to an external solver or to the engine lookahead.");
    }

    private static void CheckSimulation(SolveOptions options)
    {
        if (options.Workers > Simulation.MostWorkers)
            Refuse($"A deterministic job has at most {Simulation.MostWorkers} workers, not {options.Workers}.");
        if (options.External is not null)
            Refuse("A deterministic job takes no external solver, whose effort can only be timed.");
    }

    private static void Refuse(string reason) => throw new ArgumentException(reason);
}
