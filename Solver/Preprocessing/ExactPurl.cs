using SatCluster.Solver.Classes;
using SatCluster.Solver.Formulas;

namespace SatCluster.Solver.Preprocessing;

/// <summary>
/// PURL(F, k) of Portillo and Rodrigues, to its fixpoint and in the paper's order. A literal is removed from its clause
/// when F, with that literal true and the rest of the clause false, is refuted by PURL(·, k - 1); level 0 is unit
/// propagation. The result is logically equivalent to F.
/// </summary>
internal sealed class ExactPurl
{
    /// <summary>The largest k. The time is exponential in k, and the depth of recursion is k.</summary>
    public const int MaxLevel = 256;

    private readonly ExactPurlClauses _clauses;
    private readonly PartialAssignment _assignment;
    private readonly CancellationToken _cancellation;

    private ExactPurl(ClauseSet clauses, CancellationToken cancellation)
    {
        _assignment = new PartialAssignment(clauses.VariableCount);
        _clauses = new ExactPurlClauses(clauses, _assignment, cancellation);
        _cancellation = cancellation;
    }

    private enum Outcome
    {
        Refuted,
        Open,

        /// <summary>There is a model. It ends all enclosing tests at once, as nothing sound can refute them.</summary>
        Satisfiable,
    }

    /// <summary>
    /// The same clauses in the same order, less their removable and repeated literals; or just the empty clause.
    /// </summary>
    public static ClauseSet Simplify(ClauseSet clauses, int k, CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(k, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(k, MaxLevel);
        var purl = new ExactPurl(clauses, cancellation);
        if (purl._clauses.PropagateUnits() && purl.RemoveLiterals(k, isOutermost: true) != Outcome.Refuted)
            return purl._clauses.ToClauseSet();

        var refuted = new ClauseSetBuilder();
        refuted.Add([]);
        return refuted.Build(clauses.VariableCount);
    }

    private Outcome RemoveLiterals(int level, bool isOutermost)
    {
        // Going round until every clause has been tested since the last change gives what whole passes would.
        int unchanged = 0;
        for (int clause = 0; unchanged < _clauses.Count; clause = clause + 1 == _clauses.Count ? 0 : clause + 1)
        {
            unchanged++;
            for (int slot = _clauses.StartOf(clause); slot < _clauses.StartOf(clause + 1); slot++)
            {
                if (_clauses.IsRemoved(slot))
                    continue;

                Outcome outcome = Test(clause, slot, level - 1);
                if (outcome == Outcome.Satisfiable && !isOutermost)
                    return outcome;
                if (outcome != Outcome.Refuted)
                    continue;

                unchanged = 0;
                if (!_clauses.Remove(clause, slot))
                    return Outcome.Refuted;
            }
        }

        return Outcome.Open;
    }

    /// <summary>Runs PURL with one literal true and the rest of its clause false, and undoes all that it did.</summary>
    private Outcome Test(int clause, int tested, int level)
    {
        _cancellation.ThrowIfCancellationRequested();
        int assigned = _assignment.Count;
        int removals = _clauses.Removals;
        Outcome outcome = !TryAssume(clause, tested) || !_clauses.Propagate(assigned) ? Outcome.Refuted
            : level == 0 ? Outcome.Open
            : _clauses.AreAllSatisfied() ? Outcome.Satisfiable
            : RemoveLiterals(level, isOutermost: false);
        _assignment.Backtrack(assigned);
        _clauses.Restore(removals);
        return outcome;
    }

    private bool TryAssume(int clause, int tested)
    {
        if (!_assignment.TrySet(_clauses[tested]))
            return false;

        for (int slot = _clauses.StartOf(clause); slot < _clauses.StartOf(clause + 1); slot++)
        {
            if (slot != tested && !_clauses.IsRemoved(slot) && !_assignment.TrySet(~_clauses[slot]))
                return false;
        }

        return true;
    }
}
