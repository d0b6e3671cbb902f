using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Engines.Cdcl.State;

/// <summary>Brings clauses over the job's variables into the engine, at the root.</summary>
internal sealed class ClauseLoader(EngineState state, ClauseSet formula)
{
    private const int CancellationMask = 0xFFF;

    private readonly VariableMap _variables = state.Variables;
    private readonly NativeList<Literal> _inner = new(state.Heap);
    private bool _hasVariables;
    private int _loaded;

    /// <summary>
    /// Loads the formula, or what cancellation left of it last time. Returns false if the engine halted.
    /// </summary>
    public bool LoadFormula()
    {
        if (!_hasVariables && !AddOccurringVariables())
            return false;

        for (; _loaded < formula.Count && !state.Clauses.IsRefuted; _loaded++)
        {
            if ((_loaded & CancellationMask) == 0 && state.IsCancelled)
                return false;
            Add(formula[_loaded], formula.IdOf(_loaded), glue: 0);
        }

        return !state.IsHalted;
    }

    /// <summary>Adds a clause that may repeat literals or be a tautology, but names no removed variable.</summary>
    public void Add(ReadOnlySpan<Literal> outerClause, long id, int glue)
    {
        LiteralTable<bool> marks = state.Marks;
        bool isTautology = false;
        _inner.Clear();
        foreach (Literal outer in outerClause)
        {
            Literal literal = ToInner(outer);
            isTautology |= marks[~literal];
            if (!marks[literal])
                _inner.Add(literal);
            marks[literal] = true;
        }

        marks.Set(_inner.Span, false);
        state.Statistics.Ticks++;
        if (isTautology)
            return;

        if (_inner.Count < outerClause.Length)
        {
            state.Proof.Hint(id);
            id = state.Proof.Derive(_inner.Span);
        }

        state.Clauses.Add(_inner.Span, id, glue);
    }

    /// <summary>
    /// The inner literal; a variable that was never loaded, or fixed and compacted away, gets one anew.
    /// </summary>
    public Literal ToInner(Literal outer)
    {
        if (!_variables.HasInner(outer.Variable))
        {
            Variable inner = _variables.AddInner(outer.Variable);
            VariableStatus status = _variables.StatusOf(outer.Variable);
            if (status is VariableStatus.True or VariableStatus.False)
                state.Trail.Assign(inner.WithValue(status == VariableStatus.True), default);
        }

        return _variables.ToInner(outer);
    }

    /// <summary>Numbers the variables in the job's order, which the first decisions follow.</summary>
    private bool AddOccurringVariables()
    {
        bool[] occurs = new bool[formula.VariableCount];
        for (int index = 0; index < formula.Count; index++)
        {
            if ((index & CancellationMask) == 0 && state.IsCancelled)
                return false;
            foreach (Literal literal in formula[index])
                occurs[literal.Variable.Index] = true;
        }

        _variables.Allocate();
        state.Space.Reserve(occurs.AsSpan().Count(true));
        state.Arena.Reserve(formula.Count, formula.LiteralCount);
        for (int index = 0; index < occurs.Length; index++)
        {
            if ((index & CancellationMask) == 0 && state.IsCancelled)
                return false;
            if (occurs[index] && !_variables.HasInner(new Variable(index)))
                _variables.Pending[_variables.AddInner(new Variable(index))] = Pending.Elimination;
        }

        return _hasVariables = true;
    }
}
