using SatCluster.Solver.Engines.Cdcl.State;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Engines.Cdcl.Preprocessing.Equivalences;

/// <summary>
/// Equivalent literal substitution: each cycle of binary implications is replaced by one of its literals.
/// </summary>
internal sealed class Substituter(EngineState state)
{
    private const int MaxRounds = 3;
    private const long Unproved = -1;

    private readonly EquivalenceFinder _finder = new(state);
    private readonly NativeList<Literal> _literals = new(state.Heap);

    // For a literal l with representative r, the id of the clause (¬r l).
    private readonly NativeList<long> _implicationIds = new(state.Heap);

    public void Run()
    {
        for (int round = 0; round < MaxRounds && state.Collector.Tidy() && _finder.Find(); round++)
        {
            if (ProveEquivalences() && RewriteClauses())
                RemoveVariables();
        }

        _finder.Release();
        _implicationIds.Release();
    }

    /// <summary>Returns false if a literal is equivalent to its negation, which refutes the formula.</summary>
    private bool ProveEquivalences()
    {
        _implicationIds.Reset(2 * state.Space.Count, Unproved);
        for (var literal = new Literal(0); literal.Code < _implicationIds.Count; literal = new(literal.Code + 1))
        {
            if (state.IsCancelled || (_finder.RepresentativeOf(literal) == literal && !ProveComponent(literal)))
                return false;
        }

        return true;
    }

    private bool ProveComponent(Literal representative)
    {
        _literals.Clear();
        _literals.Add(representative);
        _implicationIds[representative.Code] = 0;
        for (int next = 0; next < _literals.Count; next++)
        {
            Literal source = _literals[next];
            foreach (Watch watch in state.Watches[~source])
            {
                Literal target = watch.Blocker;
                if (!watch.IsBinary || _finder.RepresentativeOf(target) != representative
                    || _implicationIds[target.Code] != Unproved)
                {
                    continue;
                }

                if (source != representative)
                    state.Proof.Hint(_implicationIds[source.Code]);
                state.Proof.Hint(watch.Clause);
                if (target == ~representative)
                {
                    state.Clauses.Add([target], state.Proof.Derive([target]));
                    state.Clauses.PropagateUnits();
                    return false;
                }

                _implicationIds[target.Code] = state.Proof.Derive([~representative, target]);
                _literals.Add(target);
            }
        }

        return true;
    }

    private Literal SubstituteFor(Literal literal)
    {
        Literal representative = _finder.RepresentativeOf(literal);
        return representative == literal || state.Variables.IsFrozen(literal.Variable) ? literal : representative;
    }

    /// <summary>
    /// If this is cancelled halfway, the equivalences may be gone from the clauses while their variables are not, so
    /// they are stored again.
    /// </summary>
    private bool RewriteClauses()
    {
        state.Clauses.IsWatched = false;
        state.Statistics.Ticks += state.Arena.Count;
        for (int index = 0; index < state.Arena.Count && !state.IsHalted; index++)
            Rewrite(state.Arena.At(index));
        if (!state.IsHalted)
            return true;

        for (var literal = new Literal(0); literal.Code < _implicationIds.Count; literal = new(literal.Code + 1))
        {
            if (SubstituteFor(literal) != literal)
                state.Clauses.Add([literal, ~SubstituteFor(literal)], _implicationIds[literal.Code]);
        }

        return false;
    }

    private void Rewrite(ClauseRef reference)
    {
        Clause clause = state.Arena[reference];
        if (clause.IsGarbage || !HasSubstitute(clause))
            return;

        LiteralTable<bool> marks = state.Marks;
        bool isTautology = false;
        _literals.Clear();
        foreach (Literal literal in clause.Literals)
        {
            Literal substitute = SubstituteFor(literal);
            isTautology |= marks[~substitute];
            if (!marks[substitute])
                _literals.Add(substitute);
            marks[substitute] = true;
        }

        marks.Set(_literals.Span, false);
        if (isTautology)
        {
            state.Clauses.Remove(reference);
            return;
        }

        foreach (Literal literal in clause.Literals)
        {
            if (SubstituteFor(literal) != literal)
                state.Proof.Hint(_implicationIds[(~literal).Code]);
        }

        state.Proof.Hint(reference);
        state.Clauses.Replace(reference, _literals.Span, state.Proof.Derive(_literals.Span));
    }

    private bool HasSubstitute(Clause clause)
    {
        foreach (Literal literal in clause.Literals)
        {
            if (SubstituteFor(literal) != literal)
                return true;
        }

        return false;
    }

    private void RemoveVariables()
    {
        VariableMap variables = state.Variables;
        for (var literal = new Literal(0); literal.Code < _implicationIds.Count; literal = new(literal.Code + 1))
        {
            Literal substitute = SubstituteFor(literal);
            if (substitute == literal)
                continue;

            long id = _implicationIds[literal.Code];
            state.Extension.Add([variables.ToOuter(literal), variables.ToOuter(~substitute)], id);
            state.Substitutions.Add(variables.ToOuter(~literal), variables.ToOuter(~substitute), id);
            state.Exporter.Export([literal, ~substitute], glue: 1, id);
            if (literal.IsNegative)
                variables.Remove(literal.Variable);
        }
    }
}
