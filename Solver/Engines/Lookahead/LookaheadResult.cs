using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Solver.Engines.Lookahead;

/// <summary>What a round of lookahead made of a node.</summary>
/// <param name="Answer">A model, a refutation, or unknown.</param>
/// <param name="Branch">The literal to try first, or none.</param>
/// <param name="Share">The estimated part of the node's search that lies under the branch.</param>
internal readonly record struct LookaheadResult(Answer Answer, Literal Branch, float Share = 0)
{
    public static LookaheadResult Simplified => new(Answer.Unknown, Literal.None);

    public bool IsSplit => Branch != Literal.None;

    public bool NeedsAnotherRound => !IsSplit && Answer.Verdict == Verdict.Unknown;
}
