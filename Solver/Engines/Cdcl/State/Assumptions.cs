using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;
using SatCluster.Solver.Proofs;

namespace SatCluster.Solver.Engines.Cdcl.State;

/// <summary>
/// The literals that search must decide first: assumption i owns level i + 1, even if it is true already.
/// </summary>
internal sealed class Assumptions(EngineState state, ClauseLoader loader)
{
    private readonly NativeList<Literal> _outer = new(state.Heap);
    private readonly NativeList<Literal> _inner = new(state.Heap);

    public int Count => _outer.Count;

    public Literal this[int index] => _inner[index];

    /// <summary>The level to go back to before these take the place of the current ones.</summary>
    public int LevelsSharedWith(ReadOnlySpan<Literal> next)
    {
        int shared = 0;
        while (shared < next.Length && shared < Count && next[shared] == _outer[shared])
            shared++;
        if (shared == next.Length && shared == Count)
            return state.Trail.Level;

        foreach (Literal literal in next)
        {
            if (!state.Variables.HasInner(literal.Variable))
                return 0;
        }

        return Math.Min(shared, state.Trail.Level);
    }

    /// <summary>Freezes the variables for good, and brings back those that were removed.</summary>
    public void Set(ReadOnlySpan<Literal> assumptions)
    {
        _outer.Clear();
        _outer.AddRange(assumptions);
        bool anyRemoved = false;
        foreach (Literal literal in assumptions)
        {
            state.Variables.Freeze(literal.Variable);
            anyRemoved |= Revive(literal.Variable);
        }

        if (anyRemoved)
            state.Extension.TakeOut(RestoreIfRevived);
        Refresh();
    }

    /// <summary>Looks the inner literals up again, after variables were renumbered.</summary>
    public void Refresh()
    {
        _inner.Clear();
        foreach (Literal literal in _outer)
            _inner.Add(loader.ToInner(literal));
    }

    /// <summary>The negation of a false assumption and of the earlier ones that made it false.</summary>
    public ProvenClause Explain(Literal failed)
    {
        Literal negated = ~state.Variables.ToOuter(failed);
        if (state.Trail.LevelOf(failed) == 0)
            return new ProvenClause([negated], state.Proof.UnitIdOf(negated.Variable), state.Proof.Clock);

        ClauseRef reason = state.Trail.ReasonOf(failed).Clause;
        if (reason.IsNone)
            return new ProvenClause([negated, ~negated]);

        DecisionCut cut = state.DecisionCut;
        cut.Find(reason, ~failed);
        long id = state.Proof.DeriveFromTrail(cut.Clause, reason);
        Literal[] clause = cut.Clause.ToArray();
        foreach (ref Literal literal in clause.AsSpan())
            literal = state.Variables.ToOuter(literal);
        return new ProvenClause(clause, id, state.Proof.Clock);
    }

    private bool Revive(Variable outer)
    {
        ref VariableStatus status = ref state.Variables.StatusOf(outer);
        if (status != VariableStatus.Removed)
            return false;

        status = VariableStatus.Free;
        state.Substitutions.Forget(outer);
        return true;
    }

    /// <summary>
    /// A restored clause can only name variables that were removed later, so one pass revives them all.
    /// </summary>
    private bool RestoreIfRevived(ReadOnlySpan<Literal> clause, long id)
    {
        if (state.Variables.StatusOf(clause[0].Variable) == VariableStatus.Removed)
            return false;

        foreach (Literal literal in clause)
            Revive(literal.Variable);
        loader.Add(clause, id, glue: 0);
        return true;
    }
}
