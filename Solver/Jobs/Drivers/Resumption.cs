using SatCluster.Solver.Engines.Reconstruction;
using SatCluster.Solver.Parallelism.Hosting;
using SatCluster.Solver.Parallelism.Protocol;
using SatCluster.Solver.Parallelism.Sharing;

namespace SatCluster.Solver.Jobs.Drivers;

/// <summary>What an earlier run of a job has left, so that this one starts at the search.</summary>
/// <param name="Problem">What preprocessing left.</param>
/// <param name="Extension">Turns a model of that into one of the formula.</param>
/// <param name="Checkpoint">The coordinator's latest, if there is one.</param>
/// <param name="Units">For the driver to hand to the workers.</param>
/// <param name="FirstLog">No earlier run has used this proof log's number, or the next.</param>
internal sealed record Resumption(
    SearchProblem Problem, ModelExtension? Extension, byte[]? Checkpoint, ClauseBatch[] Units, int FirstLog)
{
    /// <summary>The latest that <see cref="Search.SaveLearned"/> gave, if any.</summary>
    public byte[]? Learned { get; init; }
}
