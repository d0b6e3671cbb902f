using System.Runtime.InteropServices;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Proofs;

namespace SatCluster.Solver.Engines.Classes;

/// <summary>
/// Traces conflicts in a residual formula back to the assumptions, and logs them over the original clauses.
/// </summary>
internal sealed class Refuter(Residual residual, IProofLog? log, TickMeter meter)
{
    private readonly List<Literal> _negatedAssumptions = [];
    private readonly bool[] _isMarked = new bool[residual.Original.VariableCount];
    private readonly bool[] _isInClause = new bool[residual.Original.VariableCount];
    private readonly List<Literal> _distinct = [];
    private long _lemma;

    /// <summary>The refutation that is a clause of the formula, whose literals the assumptions all falsify.</summary>
    public ProvenClause FromFalsified(int index)
    {
        long id = Cite(index);
        return new ProvenClause(_distinct.ToArray(), id, log?.Clock ?? 0);
    }

    /// <summary>Derives that a decision fails. The next conflict may rest on the opposite decision.</summary>
    public void LearnFailed(Literal decision, UnitPropagation propagation, int conflict)
    {
        List<long> hints = Trace(propagation, conflict);
        _lemma = log?.Add([~decision, .. _negatedAssumptions], CollectionsMarshal.AsSpan(hints)) ?? 0;
    }

    public ProvenClause FromConflict(UnitPropagation propagation, int conflict)
    {
        List<long> hints = Trace(propagation, conflict);
        Literal[] clause = _negatedAssumptions.ToArray();
        long id = log?.Add(clause, CollectionsMarshal.AsSpan(hints)) ?? 0;
        return new ProvenClause(clause, id, log?.Clock ?? 0);
    }

    /// <summary>The ids of the clauses that led to the conflict, in the order in which they became unit.</summary>
    private List<long> Trace(UnitPropagation propagation, int conflict)
    {
        var hints = new List<long>();
        if (log is null && !residual.HasAssumptions)
            return hints;

        hints.Add(Resolve(propagation, conflict));
        for (int position = propagation.Assignment.Count - 1; position >= 0; position--)
        {
            meter.Spend();
            int variable = propagation.Assignment[position].Variable.Index;
            if (!_isMarked[variable])
                continue;

            int reason = propagation.ReasonAt(position);
            if (reason != UnitPropagation.NoClause)
                hints.Add(Resolve(propagation, reason));
            else if (_lemma != 0)
                hints.Add(_lemma);
            _isMarked[variable] = false;
        }

        hints.Reverse();
        return hints;
    }

    private long Resolve(UnitPropagation propagation, int clause)
    {
        int index = residual.OriginalIndex(propagation.Clauses, clause);
        foreach (Literal literal in residual.Original[index])
        {
            // An assumed variable is not on the trail, so its mark stays and it is listed once.
            if (!_isMarked[literal.Variable.Index] && residual.IsAssumed(~literal))
                _negatedAssumptions.Add(literal);
            _isMarked[literal.Variable.Index] = true;
        }

        return log is null ? 0 : Cite(index);
    }

    /// <summary>
    /// The id of a clause, or of a copy without its repeated literals: checkers do not see (1 1) as unit.
    /// </summary>
    private long Cite(int index)
    {
        ReadOnlySpan<Literal> clause = residual.Original[index];
        meter.Spend(clause.Length);
        _distinct.Clear();
        foreach (Literal literal in clause)
        {
            if (!_isInClause[literal.Variable.Index])
                _distinct.Add(literal);
            _isInClause[literal.Variable.Index] = true;
        }

        foreach (Literal literal in clause)
            _isInClause[literal.Variable.Index] = false;

        long id = residual.Original.IdOf(index);
        return log is null || _distinct.Count == clause.Length
            ? id
            : log.Add(CollectionsMarshal.AsSpan(_distinct), [id]);
    }
}
