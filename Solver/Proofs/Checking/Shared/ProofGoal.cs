using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Solver.Proofs.Checking.Shared;

/// <summary>
/// What a proof must show: that a formula has no model under some assumptions. It also gives each literal a dense
/// code, whose lowest bit is the sign, so that no table's size depends on the numbers that a proof uses.
/// </summary>
internal sealed class ProofGoal
{
    private readonly Formula _formula;
    private readonly Dictionary<int, int> _addedVariables = [];
    private readonly HashSet<int> _assumed = [];

    public ProofGoal(Formula formula, ReadOnlySpan<int> dimacsAssumptions)
    {
        _formula = formula;
        foreach (int assumption in dimacsAssumptions)
        {
            if (assumption is 0 or int.MinValue)
                throw new ArgumentException($"{assumption} is not a literal.", nameof(dimacsAssumptions));
            _assumed.Add(CodeOf(assumption));
        }
    }

    public ClauseSet Clauses => _formula.Clauses;

    /// <summary>One more than the largest code so far.</summary>
    public int CodeCount => 2 * (Clauses.VariableCount + _addedVariables.Count);

    public int CodeOf(int dimacs)
    {
        if (_formula.Names.TryFromDimacs(dimacs, out Literal literal))
            return literal.Code;

        if (!_addedVariables.TryGetValue(Math.Abs(dimacs), out int positive))
            _addedVariables.Add(Math.Abs(dimacs), positive = CodeCount);
        return positive + (dimacs < 0 ? 1 : 0);
    }

    /// <summary>
    /// Whether the clause negates assumptions only. A RAT step repairs a model by flipping its pivot, so the formula
    /// implies such a clause only if no pivot was on one of its variables.
    /// </summary>
    public bool IsConclusion(ReadOnlySpan<int> clause)
    {
        foreach (int literal in clause)
        {
            if (!_assumed.Contains(literal ^ 1))
                return false;
        }

        return true;
    }

    /// <summary>Some solvers write no step at all when the formula itself holds the empty clause.</summary>
    public ProofVerdict VerdictWithoutConclusion()
    {
        for (int index = 0; index < Clauses.Count; index++)
        {
            if (Clauses[index].IsEmpty)
                return ProofVerdict.Accepted([index]);
        }

        return ProofVerdict.Rejected(_assumed.Count == 0
            ? "the proof ends without deriving the empty clause"
            : "the proof ends without deriving the empty clause or a clause of negated assumptions");
    }
}
