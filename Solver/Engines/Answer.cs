using SatCluster.Solver.Formulas;
using SatCluster.Solver.Proofs;

namespace SatCluster.Solver.Engines;

/// <summary>What one procedure found out about a clause set under assumptions.</summary>
/// <param name="Verdict">Whether there is a model.</param>
/// <param name="Model">When satisfiable, a value for each variable. It satisfies the assumptions too.</param>
/// <param name="Refutation">When unsatisfiable, the failed assumptions negated; empty if none was needed.</param>
internal sealed record Answer(Verdict Verdict, bool[]? Model = null, ProvenClause? Refutation = null)
{
    /// <summary>The engine that found it, if that was not CDCL.</summary>
    public string? Method { get; init; }

    public static Answer Unknown { get; } = new(Verdict.Unknown);

    public static Answer Satisfiable(bool[] model) => new(Verdict.Satisfiable, model);

    public static Answer Unsatisfiable(ProvenClause refutation) => new(Verdict.Unsatisfiable, null, refutation);
}
