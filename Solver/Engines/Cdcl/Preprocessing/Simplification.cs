using SatCluster.Solver.Engines.Reconstruction;
using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Solver.Engines.Cdcl.Preprocessing;

/// <summary>A preprocessed formula.</summary>
/// <param name="Clauses">Over the input's variables, with proof ids. Just the empty clause if it was refuted.</param>
/// <param name="Extension">Turns a model of these clauses into a model of the input.</param>
/// <param name="Ticks">The effort that it took.</param>
/// <param name="Method">What to report as the job's method if nothing is left to solve.</param>
internal sealed record Simplification(ClauseSet Clauses, ModelExtension Extension, long Ticks, string Method)
{
    /// <summary>The literals that probing and PURL propagated.</summary>
    public long Propagations { get; init; }

    /// <summary>The input's variables, and those that its proof has added after them.</summary>
    public int VariablesUsed { get; init; }
}
