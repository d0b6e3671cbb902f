using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Proofs;

namespace SatCluster.Solver.Parallelism.Cubes;

/// <summary>A split on the way from a leased cube down to the cube at which its worker stands.</summary>
/// <param name="Decision">The half that the way takes.</param>
/// <param name="Share">The estimated part of the split cube's search that lies in this half.</param>
/// <param name="Sibling">What refuted the other half, or null if that is still to be searched.</param>
/// <param name="SiblingCost">What that refutation cost.</param>
internal readonly record struct PathStep(
    Literal Decision, float Share, ProvenClause? Sibling = null, CubeCost SiblingCost = default);
