using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Published.Backtracking;

/// <summary>
/// Follows a backtracking search with a resolution proof: each failed branch gets a lemma that negates some of the
/// decisions above it. It never steers the search. Pure literals and autarkies shorten no open clause, so no conflict
/// is traced back to them.
/// </summary>
internal sealed class TreeRefutation(ProperClauses input, CountedFormula formula, ProcedureRun run)
{
    private readonly bool[] _isMarked = run.NewArray<bool>(input.Clauses.VariableCount);
    private readonly NativeList<int> _positions = new(run.Heap);

    // A stack: the lemmas of first branches whose second is under way, then that of the branch that just failed.
    private readonly NativeList<Lemma> _lemmas = new(run.Heap);
    private readonly NativeList<Literal> _literals = new(run.Heap);
    private readonly NativeList<Literal> _resolvent = new(run.Heap);

    /// <summary>Once no decision is left, the empty clause.</summary>
    public Premise Latest => _lemmas.Count > 0 ? _lemmas.Last.Premise : default;

    public void OnConflict()
    {
        run.Fire(Rule.Conflict);
        run.Trace?.SayConflict(input.Clauses[formula.Conflict]);
        if (!run.Derivations.AreWanted)
            return;

        int start = _literals.Count;
        foreach (int position in FindCauses())
        {
            Literal literal = formula.Assignment[position];
            int reason = formula.CauseOf(literal.Variable).Reason;
            _isMarked[literal.Variable.Index] = false;
            if (reason == CountedFormula.NoClause)
                _literals.Add(~literal);
            else
                run.Derivations.Cite(input.PremiseOf(reason));
        }

        run.Derivations.Cite(input.PremiseOf(formula.Conflict));
        _lemmas.Add(new Lemma(start, run.Derivations.Derive(_literals.Span[start..])));
    }

    /// <summary>Replaces the lemmas of a decision and of its negation with one that names neither.</summary>
    public void OnBothFailed(Literal decision)
    {
        if (!run.Derivations.AreWanted)
            return;

        Lemma second = _lemmas.Pop(), first = _lemmas.Pop();
        Span<Literal> ofFirst = _literals.Span[first.Start..second.Start], ofSecond = _literals.Span[second.Start..];
        bool needsSecond = ofFirst.Contains(~decision);
        bool needsFirst = !needsSecond || ofSecond.Contains(decision);
        run.Meter.Spend(1 + ofFirst.Length + ofSecond.Length);
        _resolvent.Clear();
        if (needsFirst)
            Include(first.Premise, ofFirst, decision.Variable);
        if (needsSecond)
            Include(second.Premise, ofSecond, decision.Variable);
        foreach (Literal literal in _resolvent)
            _isMarked[literal.Variable.Index] = false;

        _literals.Resize(first.Start);
        _literals.AddRange(_resolvent.Span);
        _lemmas.Add(new Lemma(first.Start, run.Derivations.Derive(_resolvent.Span)));
    }

    public void OnCut()
    {
        _lemmas.Clear();
        _literals.Clear();
    }

    private void Include(Premise premise, ReadOnlySpan<Literal> lemma, Variable pivot)
    {
        run.Derivations.Cite(premise);
        foreach (Literal literal in lemma)
        {
            if (literal.Variable != pivot && TryMark(literal.Variable))
                _resolvent.Add(literal);
        }
    }

    /// <summary>The places of the literals that led to the conflict, ascending. Their variables stay marked.</summary>
    private Span<int> FindCauses()
    {
        _positions.Clear();
        MarkCausesOf(formula.Conflict);
        for (int next = 0; next < _positions.Count; next++)
        {
            int reason = formula.CauseOf(formula.Assignment[_positions[next]].Variable).Reason;
            if (reason != CountedFormula.NoClause)
                MarkCausesOf(reason);
        }

        _positions.Span.Sort();
        return _positions.Span;
    }

    private void MarkCausesOf(int clause)
    {
        run.Meter.Spend();
        foreach (Literal literal in input.Clauses[clause])
        {
            if (TryMark(literal.Variable))
                _positions.Add(formula.CauseOf(literal.Variable).Position);
        }
    }

    private bool TryMark(Variable variable)
    {
        bool isNew = !_isMarked[variable.Index];
        _isMarked[variable.Index] = true;
        return isNew;
    }

    private readonly record struct Lemma(int Start, Premise Premise);
}
