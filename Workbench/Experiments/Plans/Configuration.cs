using SatCluster.Solver.External;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;

namespace SatCluster.Workbench.Experiments.Plans;

/// <summary>One way to solve that a plan compares: satcluster with some options, or an external solver.</summary>
internal sealed class Configuration
{
    public required string Name { get; init; }

    /// <summary>The options or the baseline's command, as the plan has them.</summary>
    public required string CommandLine { get; init; }

    /// <summary>In ascending order. A baseline has just 1.</summary>
    public required int[] Workers { get; init; }

    /// <summary>Each run has its own workers and seed in place of these.</summary>
    public required SolveOptions Solving { get; init; }

    public required ReadOptions Reading { get; init; }

    /// <summary>The hashes of the programs and other files on which its results depend, formulas aside.</summary>
    public required string[] Ingredients { get; init; }

    public ExternalSolver? Baseline { get; init; }

    public bool IsSimulated => Baseline is null && Solving.Deterministic;
}
