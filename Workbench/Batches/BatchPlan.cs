using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;

namespace SatCluster.Workbench.Batches;

/// <summary>What a batch solves, how, and where its results go.</summary>
/// <param name="Paths">Files, folders and archives.</param>
/// <param name="Output">The file of rows. A batch that is left to a cluster has none.</param>
/// <param name="Reading">How each formula is read.</param>
/// <param name="Solving">How each formula is solved. Its workers are shared by the whole batch.</param>
internal sealed record BatchPlan(IEnumerable<string> Paths, string? Output, ReadOptions Reading, SolveOptions Solving)
{
    public bool Models { get; init; }

    public string? ProofFolder { get; init; }

    public string? DataFolder { get; init; }

    /// <summary>A deterministic job simulates all its workers on one thread.</summary>
    public int Threads => Solving.Deterministic ? Environment.ProcessorCount : Solving.Workers;
}
