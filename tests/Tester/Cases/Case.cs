using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Jobs;

namespace SatCluster.Tester.Cases;

/// <summary>One run. All but the threads' timing follows from these fields.</summary>
/// <param name="Seed">What the case was drawn from.</param>
/// <param name="Driver">What runs it.</param>
/// <param name="Clauses">The formula.</param>
/// <param name="Calls">The assumptions of each call. A job has one call.</param>
/// <param name="Options">The job's options, without assumptions and proof path.</param>
internal sealed record Case(int Seed, Driver Driver, ClauseSet Clauses, Literal[][] Calls, SolveOptions Options)
{
    public bool LogsProof { get; init; }

    public bool IsInterrupted { get; init; }

    /// <summary>The user's cubes, which need not cover the formula.</summary>
    public Literal[][] Cubes { get; init; } = [];

    /// <summary>The gap between the variables' DIMACS numbers in a job.</summary>
    public int Stride { get; init; } = 1;

    /// <summary>Whether the run fails unless cubes are closed and units imported.</summary>
    public bool MustCooperate { get; init; }

    /// <summary>The same case on other clauses, over the same variables. They may be too easy to split.</summary>
    public Case With(ClauseSet clauses) => this with { Clauses = clauses, MustCooperate = false };

    public IEnumerable<string> Describe() =>
    [
        $"driver {Driver}, {Clauses.VariableCount} variables, {Clauses.Count} clauses, stride {Stride}",
        $"strategy {Options.Strategy}, engine {Options.Engine}, {Options.Workers} workers, seed {Options.Seed}",
        $"preprocess {Options.Preprocess}, short intervals {Options.ShortIntervals}, " +
        $"forced splits {Options.ForceSplits}",
        $"techniques {Options.Techniques}",
        $"split {Options.Split}, {Cubes.Length} given cubes, faults {Options.FaultSeed}, latency {Options.Latency}",
        $"proof {(LogsProof ? Options.ProofFormat : "none")}, verify {Options.Verify}, interrupted {IsInterrupted}",
        .. Calls.Select(assumptions => $"assume {string.Join(' ', assumptions.Select(literal => literal.ToNumber()))}"),
    ];
}
