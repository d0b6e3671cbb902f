using SatCluster.Solver.Engines;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Parallelism.Protocol;
using SatCluster.Solver.Proofs;
using SatCluster.Solver.Published.LiteralRemoval;
using SatCluster.Solver.Research.Lockstep;
using static SatCluster.Solver.Jobs.Options.OptionUse;

namespace SatCluster.Solver.Jobs.Options;

/// <summary>
/// Every option, once. Flags, query parameters, OpenAPI, rows, their ids and the stored form follow from here, and a
/// default is the initial value of the property. Stores are keyed by what the entries with the use
/// <see cref="Id"/> write, so those keep their names and their order.
/// </summary>
/// <remarks>Most commands build these at their start: keep to plain constructors, without LINQ or reflection.</remarks>
internal static class OptionTables
{
    /// <summary>Years of one core, and far enough from overflow for any sum of budgets.</summary>
    private const long MostTicks = 1L << 52;

    /// <summary>A few minutes. Simulated time adds up many latencies.</summary>
    private const long MostLatency = 10_000_000_000;

    /// <summary>Limits decide whether an answer comes, not which, so a run with more time keeps its answers.</summary>
    private const OptionUse NotInId = All & ~Id;

    private static readonly Prerequisite<SolveOptions> Simulated = new("deterministic=true", o => o.Deterministic);

    public static OptionTable<SolveOptions> Solving { get; } = new(SolveOptions.Default,
    [
        new NumberOption<SolveOptions>(
            "workers", 1, SolveOptions.MaxWorkers, o => o.Workers, (o, v) => o with { Workers = (int)v })
        {
            ValueName = "N",
            Help = "Solving threads",
            DefaultHelp = "the cores that the process may use",
            QueryHelp = "The most threads on all silos together",
            IsAlwaysWritten = true,
        },
        new ChoiceOption(
            "strategy", ["auto", "cubes", "portfolio"],
            o => (long)o.Strategy, (o, v) => o with { Strategy = (Strategy)v })
        {
            ValueName = "auto|cubes|portfolio",
            Help = "How the workers share the search",
            QueryHelp = "How the workers share the search: auto, cubes or portfolio",
            IsAlwaysWritten = true,
            IsForDeciding = true,
        },
        new ChoiceOption(
            "engine",
            ["auto", "cdcl", "walk", "lookahead", "dp", "dpll", "horn2sat", "clausewise", "slur", "solve-rem-lit"],
            o => (long)o.Engine, (o, v) => o with { Engine = (Engine)v })
        {
            ValueName = "NAME",
            Help = "auto, cdcl, lookahead or walk; or a published procedure: dp, dpll, horn2sat, clausewise, slur or " +
                "solve-rem-lit",
            IsAlwaysWritten = true,
            IsForDeciding = true,
        },
        new NumberOption<SolveOptions>(
            "purl", 1, ExactPurl.MaxLevel, o => o.PurlLevel, (o, v) => o with { PurlLevel = (int)v })
        {
            ValueName = "K",
            Help = "The level of PURL in the engine solve-rem-lit",
            IsAlwaysWritten = true,
            IsForDeciding = true,
            Needs = new("engine=solve-rem-lit", o => o.Engine == Engine.SolveRemLit),
        },
        new SwitchOption<SolveOptions>("preprocess", o => o.Preprocess, (o, v) => o with { Preprocess = v })
        {
            Help = "Skip classification and preprocessing",
            QueryHelp = "Classify and simplify first; true by default",
            IsAlwaysWritten = true,
        },
        new TechniquesOption(
            "without", o => (long)(Techniques.All & ~o.Techniques),
            (o, v) => o with { Techniques = Techniques.All & ~(Techniques)v })
        {
            ValueName = "NAME,...",
            Help = "Switch off techniques of the engine, such as vivify or bump-reasons",
        },
        new LiteralsOption("assume", o => o.Assumptions, (o, v) => o with { Assumptions = v })
        {
            ValueName = "LITERALS",
            Help = "Literals that the model must make true, such as \"1 -2\"",

            // A flag of solve alone: the formulas of a batch have no variables in common.
            Use = All & ~Flag,
        },
        new NameOption("split", o => o.Split, (o, v) => o with { Split = v })
        {
            ValueName = "NAME",
            Help = "lookahead, propagation, activity, jeroslow-wang, moms, horn, random, list or none; " +
                "a registered name; or PATH.dll",
            QueryHelp = "The heuristic that splits cubes, built in or registered on the silos",
            IsForDeciding = true,
        },
        new LiteralsOption("split_variables", o => o.SplitVariables, (o, v) => o with { SplitVariables = v })
        {
            ValueName = "LITERALS",
            Help = "Split on these alone, in this order, such as \"5 -3 9\"",
            IsForDeciding = true,
        },
        new NumberOption<SolveOptions>("cube_ticks", 1, MostTicks, o => o.CubeTicks, (o, v) => o with { CubeTicks = v })
        {
            ValueName = "N",
            Help = "What a cube should cost to conquer",
            DefaultHelp = "8 to 48 splits",
        },
        new SwitchOption<SolveOptions>("cubes_only", o => o.CubesOnly, (o, v) => o with { CubesOnly = v })
        {
            Help = "Search inside the given cubes alone",
            IsForDeciding = true,
        },
        new NameOption("external", o => o.External, (o, v) => o with { External = v })
        {
            ValueName = "NAME",
            Help = "Conquer cubes with this registered solver or program, such as kissat",
            QueryHelp = "A solver registered on the silos, to conquer the cubes",
            IsForDeciding = true,
        },
        new SwitchOption<SolveOptions>("deterministic", o => o.Deterministic, (o, v) => o with { Deterministic = v })
        {
            Help = $"Simulate up to {Simulation.MostWorkers} --workers, repeatably and on one thread",
            QueryHelp = "Simulate the workers, one by default, repeatably and on one thread",
            IsForDeciding = true,
        },
        new NumberOption<SolveOptions>("latency", 0, MostLatency, o => o.Latency, (o, v) => o with { Latency = v })
        {
            ValueName = "TICKS",
            Help = "What a simulated message takes",
            IsAlwaysWritten = true,
            IsForDeciding = true,
            Needs = Simulated,
        },
        new NumberOption<SolveOptions>(
            "faults", int.MinValue, int.MaxValue, o => o.FaultSeed, (o, v) => o with { FaultSeed = (int)v })
        {
            ValueName = "SEED",
            Help = "Simulate lost, late and repeated messages, and deaths",
            IsForDeciding = true,
            Needs = Simulated,
        },
        new ChoiceOption("kind", ["solve", "count", "list"], o => (long)o.Kind, (o, v) => o with { Kind = (JobKind)v })
        {
            Help = "solve, the default, finds a model or refutes; count counts the models; list lists them",
            Use = All & ~Flag,
        },
        new LiteralsOption("project", o => o.Projection, (o, v) => o with { Projection = v })
        {
            Help = "The variables that tell models apart, between commas or spaces; all by default",
            Use = All & ~Flag,
            AreVariables = true,
            Needs = new("kind=count or kind=list", o => o.Kind is JobKind.Count or JobKind.List),
        },
        new NameOption("multiplier", o => o.Multiplier, (o, v) => o with { Multiplier = v }) { Use = Row | Id },
        new NumberOption<SolveOptions>("limit", 1, long.MaxValue, o => o.Limit, (o, v) => o with { Limit = v })
        {
            Help = "The most models to list",
            Use = All & ~Flag,
            Needs = new("kind=list", o => o.Kind == JobKind.List),
        },
        new NumberOption<SolveOptions>(
            "seed", int.MinValue, int.MaxValue, o => o.Seed, (o, v) => o with { Seed = (int)v })
        {
            ValueName = "N",
            Help = "Seeds every random choice",

            // A row has a field of its own for it.
            Use = All & ~Row,
            IsAlwaysWritten = true,
        },
        new SecondsOption("timeout", o => o.Timeout?.Ticks, (o, v) => o with { Timeout = new TimeSpan(v) })
        {
            ValueName = "S",
            Help = "Wall seconds for reading and solving a formula",
            QueryHelp = "Wall seconds, without time in the queue",
            Use = NotInId,
            IsAlwaysWritten = true,
        },
        new MegabytesOption("memory", o => o.MemoryLimit, (o, v) => o with { MemoryLimit = v })
        {
            ValueName = "MB",
            Help = "Memory for the engines of a formula",
            QueryHelp = "Memory for the engines on each silo, in units of 2^20 bytes",
            Use = NotInId,
            IsAlwaysWritten = true,
        },
        new NumberOption<SolveOptions>("max_ticks", 1, MostTicks, o => o.MaxTicks, (o, v) => o with { MaxTicks = v })
        {
            ValueName = "N",
            Help = "End as unknown when the simulated makespan passes this",
            Use = NotInId,
            IsForDeciding = true,
            Needs = Simulated,
        },
        new SwitchOption<SolveOptions>("verify", o => o.Verify, (o, v) => o with { Verify = v })
        {
            Help = "Check an unsatisfiable answer: its proof if one is written, or else each step as it is made",
            Use = NotInId,
            IsAlwaysWritten = true,
            IsForDeciding = true,
        },
        new ChoiceOption(
            "proof_format", ["lrat", "drat", "binary-lrat", "binary-drat"],
            o => (long)o.ProofFormat, (o, v) => o with { ProofFormat = (ProofFormat)v })
        {
            Help = "lrat, drat, binary-lrat or binary-drat",

            // The command line says it with two flags.
            Use = Query,
            IsForDeciding = true,
        },
        new SwitchOption<SolveOptions>("reuse", o => o.Reuse, (o, v) => o with { Reuse = v })
        {
            Help = "Let the cluster give a stored answer for the same content and options",
            Use = Flag | Query,
        },
        new NameOption("proof_path", o => o.ProofPath, (o, v) => o with { ProofPath = v })
        {
            Use = None,
            IsForDeciding = true,
        },
        new SwitchOption<SolveOptions>(
            "short_intervals", o => o.ShortIntervals, (o, v) => o with { ShortIntervals = v })
        {
            Use = None,
        },
        new SwitchOption<SolveOptions>("force_splits", o => o.ForceSplits, (o, v) => o with { ForceSplits = v })
        {
            Use = None,
        },
    ]);

    public static OptionTable<ReadOptions> Reading { get; } = new(ReadOptions.Default,
    [
        new SwitchOption<ReadOptions>("relaxed", o => o.Relaxed, (o, v) => o with { Relaxed = v })
        {
            Help = "Accept fewer clauses than the header declares",
        },
        new SwitchOption<ReadOptions>("strict", o => o.Strict, (o, v) => o with { Strict = v })
        {
            Help = "Make the reader's warnings errors",
        },
        new NumberOption<ReadOptions>(
            "max_variables", 0, ReadOptions.VariableCeiling,
            o => o.MaxVariables, (o, v) => o with { MaxVariables = (int)v })
        {
            ValueName = "N",
            Help = "Refuse a variable above N",
            QueryHelp = "The largest variable to accept, if below the server's limit",
            MostInQuery = int.MaxValue,
            Use = Flag | Query,
            IsAlwaysWritten = true,
        },
        new NumberOption<ReadOptions>("max_bytes", 0, long.MaxValue, o => o.MaxBytes, (o, v) => o with { MaxBytes = v })
        {
            ValueName = "N",
            Help = "Refuse more than N bytes, decompressed",
            QueryHelp = "The most bytes to accept after decompression, if below the server's limit",
            Use = Flag | Query,
            IsAlwaysWritten = true,
        },
    ]);
}
