using SatCluster.Solver.Engines;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Published.Elimination;

/// <summary>
/// The procedure of 1960: the unit rule, else the pure literal rule, else the clauses of one variable are replaced by
/// all their resolvents. Tautologies and subsumed clauses are left out.
/// </summary>
internal sealed class DavisPutnam(ProperClauses input, ProcedureRun run)
{
    private readonly ResolutionClauses _clauses = new(input.Clauses.VariableCount, run);
    private readonly EliminationStack _removed = new(run);
    private readonly PartialAssignment _assignment = run.NewAssignment(input.Clauses.VariableCount);
    private readonly Premise[] _unitOf = run.NewArray<Premise>(input.Clauses.VariableCount);
    private readonly NativeList<int> _units = new(run.Heap);
    private readonly NativeList<int> _shortened = new(run.Heap);
    private readonly NativeList<int> _with = new(run.Heap);
    private readonly NativeList<int> _against = new(run.Heap);
    private readonly NativeList<Literal> _draft = new(run.Heap);

    public Outcome Solve()
    {
        var order = new EliminationOrder(_clauses, input.Clauses.VariableCount, run);
        Premise? emptyClause = Load();
        while ((emptyClause ??= ApplyUnitRule()) is null && _clauses.Count > 0)
        {
            _clauses.CompactIfWasteful();
            Variable variable = order.TakeNext();
            bool isAffirmed = _clauses.Occurrences(variable.Positive) > 0;
            if (isAffirmed && _clauses.Occurrences(variable.Negative) > 0)
                Eliminate(variable);
            else
                ApplyPureRule(variable.WithValue(isAffirmed));
        }

        run.Trace?.Say(emptyClause is null ? "no clause is left" : "the formula has the empty clause");
        return emptyClause is { } refutation
            ? Outcome.Refuted(refutation)
            : Outcome.Satisfied(_removed.ToModel(input.Clauses.VariableCount));
    }

    /// <summary>Returns the empty clause, if the input has it.</summary>
    public Premise? Load()
    {
        for (int clause = 0; clause < input.Clauses.Count; clause++)
        {
            if (input.Clauses[clause].IsEmpty)
                return input.PremiseOf(clause);

            _draft.Clear();
            _draft.AddRange(input.Clauses[clause]);
            _draft.Span.Sort();
            if (!IsDraftSubsumed())
                AddDraft(input.PremiseOf(clause));
        }

        return null;
    }

    /// <summary>Replaces a variable's clauses, of which none may be unit, with their resolvents.</summary>
    public void Eliminate(Variable variable)
    {
        run.Fire(Rule.Resolution);
        run.Trace?.Say($"resolution: eliminate {run.Trace.Name(variable.Positive)}");
        run.Trace?.Depth = 1;
        TakeUnsubsumed(variable.Positive, _with);
        TakeUnsubsumed(variable.Negative, _against);
        foreach (int positive in _with)
        {
            _removed.Push(_clauses[positive], variable.Positive);
            foreach (int negative in _against)
                Resolve(positive, negative, variable);
        }

        run.Trace?.Say($"clauses now: {_clauses.Count}");
        run.Trace?.Depth = 0;
    }

    /// <summary>Returns the empty clause, if it arises.</summary>
    private Premise? ApplyUnitRule()
    {
        for (int next = 0; next < _units.Count; next++)
        {
            int clause = _units[next];
            if (_clauses.IsRemoved(clause))
                continue;

            Premise premise = DraftWithoutFalseLiterals(clause);
            if (_draft.Count == 0)
            {
                run.Trace?.SayConflict(_clauses[clause]);
                return premise;
            }

            run.Fire(Rule.Unit);
            run.Trace?.SayUnit(_draft[0], _clauses[clause]);
            Assign(_draft[0], premise);
        }

        // A clause is written anew once, however many literals it has lost.
        foreach (int clause in _shortened)
        {
            if (_clauses.IsRemoved(clause))
                continue;

            Premise premise = DraftWithoutFalseLiterals(clause);
            _clauses.Remove(clause);
            if (!IsDraftSubsumed())
                AddDraft(premise);
        }

        _units.Clear();
        _shortened.Clear();
        return null;
    }

    private void Assign(Literal unit, Premise premise)
    {
        _assignment.TrySet(unit);
        _unitOf[unit.Variable.Index] = premise;
        RemoveSatisfied(unit);
        _clauses.Collect(~unit, _against);
        foreach (int clause in _against)
        {
            int lost = ++_clauses.FalseLiterals(clause);
            if (lost == 1)
                _shortened.Add(clause);
            if (lost == _clauses[clause].Length - 1)
                _units.Add(clause);
        }
    }

    private void ApplyPureRule(Literal pure)
    {
        run.Fire(Rule.Pure);
        run.Trace?.SayPure(pure);
        RemoveSatisfied(pure);
    }

    private void RemoveSatisfied(Literal literal)
    {
        _removed.Push([literal], literal);
        _clauses.Collect(literal, _with);
        foreach (int clause in _with)
            _clauses.Remove(clause);
    }

    /// <summary>Removes the clauses that have a literal, and lists those that no later clause has subsumed.</summary>
    private void TakeUnsubsumed(Literal literal, NativeList<int> clauses)
    {
        _clauses.Collect(literal, clauses);
        int kept = 0;
        foreach (int clause in clauses)
        {
            _clauses.Remove(clause);
            if (_clauses.HasProperSubsetOf(clause))
                NoteSubsumed(_clauses[clause]);
            else
                clauses[kept++] = clause;
        }

        clauses.Resize(kept);
    }

    private void Resolve(int positive, int negative, Variable pivot)
    {
        bool isTautology = !TryDraftResolvent(_clauses[positive], _clauses[negative], pivot);
        run.Fire(isTautology ? Rule.Tautology : Rule.Resolvent);
        if (run.Trace is not null)
            Trace(run.Trace, positive, negative, isTautology);
        if (isTautology || IsDraftSubsumed())
            return;

        run.Derivations.Cite(_clauses.PremiseOf(positive));
        run.Derivations.Cite(_clauses.PremiseOf(negative));
        AddDraft(run.Derivations.Derive(_draft.Span));
    }

    private void Trace(TraceWriter trace, int positive, int negative, bool isTautology)
    {
        string parents = $"{trace.Clause(_clauses[positive])} and {trace.Clause(_clauses[negative])}";
        trace.Say((isTautology ? "tautology from " : $"resolvent {trace.Clause(_draft.Span)} of ") + parents);
    }

    private bool TryDraftResolvent(ReadOnlySpan<Literal> left, ReadOnlySpan<Literal> right, Variable pivot)
    {
        run.Meter.Spend();
        _draft.Clear();
        int atLeft = 0, atRight = 0;
        while (atLeft < left.Length || atRight < right.Length)
        {
            bool fromLeft = atRight == right.Length
                || (atLeft < left.Length && left[atLeft].Code < right[atRight].Code);
            Literal literal = fromLeft ? left[atLeft++] : right[atRight++];
            if (literal.Variable == pivot)
                continue;

            if (_draft.Count == 0 || _draft.Last.Variable != literal.Variable)
                _draft.Add(literal);
            else if (_draft.Last != literal)
                return false;
        }

        return true;
    }

    private Premise DraftWithoutFalseLiterals(int clause)
    {
        run.Meter.Spend();
        _draft.Clear();
        foreach (Literal literal in _clauses[clause])
        {
            if (_assignment.IsFalse(literal))
                run.Derivations.Cite(_unitOf[literal.Variable.Index]);
            else
                _draft.Add(literal);
        }

        run.Derivations.Cite(_clauses.PremiseOf(clause));
        return run.Derivations.Derive(_draft.Span);
    }

    private bool IsDraftSubsumed()
    {
        bool isSubsumed = _clauses.Subsumes(_draft.Span);
        if (isSubsumed)
            NoteSubsumed(_draft.Span);
        return isSubsumed;
    }

    private void NoteSubsumed(ReadOnlySpan<Literal> clause)
    {
        run.Fire(Rule.Subsumed);
        run.Trace?.Say("subsumed: drop " + run.Trace.Clause(clause));
    }

    private void AddDraft(Premise premise)
    {
        int clause = _clauses.Add(_draft.Span, premise);
        if (_draft.Count == 1)
            _units.Add(clause);
    }
}
