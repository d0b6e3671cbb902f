using SatCluster.Solver.Formulas;

namespace SatCluster.Solver.Lookahead;

/// <summary>Advice on a cube. It proves nothing, and a split on it keeps both halves.</summary>
/// <param name="Branch">
/// The literal of the half that is likelier to hold a model, or none if nothing is left to split.
/// </param>
/// <param name="IsDoomed">Whether lookahead alone ran into a contradiction, so that the cube should be easy.</param>
internal readonly record struct SplitChoice(Literal Branch, bool IsDoomed);
