using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;

namespace SatCluster.Workbench.Batches;

/// <summary>Where a local batch has its formulas solved. It takes any number at once, and queues them.</summary>
internal interface IBatchSolver
{
    Task<SolveResult> SolveAsync(string name, Formula formula, SolveOptions options, CancellationToken cancellation);
}
