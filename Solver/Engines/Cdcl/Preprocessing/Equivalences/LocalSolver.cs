using SatCluster.Solver.Engines.Cdcl.State;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Engines.Cdcl.Preprocessing.Equivalences;

/// <summary>
/// A small CDCL solver for a few of the engine's clauses, cheap to empty and fill again. It logs what it learns, so
/// whatever it proves has a place in the job's proof. All assumptions share level 1.
/// </summary>
/// <param name="state">The engine, which pays the ticks.</param>
/// <param name="derive">Logs a clause from the hints given to the engine's tracer.</param>
internal sealed class LocalSolver(EngineState state, Func<ReadOnlySpan<Literal>, long> derive)
{
    private const int None = LocalTrail.None;

    private readonly LocalTrail _trail = new(state);
    private readonly NativeList<int> _localPlusOne = new(state.Heap);
    private readonly NativeList<Variable> _variables = new(state.Heap);
    private readonly NativeList<Literal> _clause = new(state.Heap);
    private readonly NativeList<Literal> _exported = new(state.Heap);
    private readonly NativeList<int> _cone = new(state.Heap);
    private readonly NativeList<bool> _seen = new(state.Heap);
    private long? _emptyClauseId;
    private int _conflict;

    /// <summary>The variables of the clauses, in the order of their first occurrence.</summary>
    public ReadOnlySpan<Variable> Variables => _variables.Span;

    public void Clear()
    {
        foreach (Variable variable in _variables)
            _localPlusOne[variable.Index] = 0;
        _variables.Clear();
        _trail.Clear();
        _emptyClauseId = null;
    }

    /// <summary>Adds a clause without repeated variables. All clauses come before the first question.</summary>
    public void Add(ReadOnlySpan<Literal> clause, long id)
    {
        Localize(clause);
        if (clause.IsEmpty)
            _emptyClauseId = id;
        else if (_trail.Add(_clause.Span, id) is var conflict and not None)
            _emptyClauseId ??= DeriveFromTrail([], conflict);
    }

    /// <summary>Whether the literal is true in the model that the last question found.</summary>
    public bool IsTrue(Literal literal) => _trail.ValueOf(ToLocal(literal)) > 0;

    /// <summary>Whether that model stays one when the variable is flipped.</summary>
    public bool CanFlip(Variable variable) => _trail.CanFlip(ToLocal(variable.WithValue(IsTrue(variable.Positive))));

    /// <summary>Makes the next model unlike the last.</summary>
    public void RandomizePhases()
    {
        _trail.Undo(0);
        _trail.RandomizePhases();
    }

    /// <summary>
    /// Looks for a model that falsifies the clause. If there is none, the clause is derived. Without a tick limit it
    /// always finds out, cancelled or not.
    /// </summary>
    public Verdict Falsify(ReadOnlySpan<Literal> clause, long tickLimit, out long id)
    {
        id = 0;
        Verdict verdict = _emptyClauseId is null ? Search(clause, tickLimit) : Verdict.Unsatisfiable;
        if (verdict != Verdict.Unsatisfiable)
            return verdict;

        if (_emptyClauseId is { } empty)
        {
            state.Proof.Hint(empty);
            id = derive(clause);
        }
        else
        {
            Localize(clause);
            id = DeriveFromTrail(_clause.Span, _conflict);
        }

        return verdict;
    }

    private Verdict Search(ReadOnlySpan<Literal> clause, long tickLimit)
    {
        _trail.Undo(0);
        while (true)
        {
            _conflict = _trail.Propagate();
            if (_conflict != None)
            {
                if (_trail.Level == 0)
                    _emptyClauseId = DeriveFromTrail([], _conflict);
                if (_trail.Level <= 1)
                    return Verdict.Unsatisfiable;
                if (tickLimit != long.MaxValue && !state.CanWorkUntil(tickLimit))
                    return Verdict.Unknown;
                Learn();
            }
            else if (_trail.Level == 0)
            {
                if (!TryAssumeFalse(clause))
                    return Verdict.Unsatisfiable;
            }
            else if (!_trail.TryDecide())
            {
                return Verdict.Satisfiable;
            }
        }
    }

    private bool TryAssumeFalse(ReadOnlySpan<Literal> clause)
    {
        Localize(clause);
        _trail.OpenLevel();
        Literal firstTrue = Literal.None;
        foreach (Literal literal in _clause)
        {
            if (_trail.ValueOf(literal) == 0)
                _trail.Assign(~literal, None);
            else if (_trail.ValueOf(literal) > 0 && (firstTrue == Literal.None || _trail.Precedes(literal, firstTrue)))
                firstTrue = literal;
        }

        // The earliest true literal has no other among its causes, so its reason is false under the assumptions.
        if (firstTrue != Literal.None)
            _conflict = _trail.ReasonOf(firstTrue);
        return firstTrue == Literal.None;
    }

    private void Learn()
    {
        _seen.Resize(_variables.Count);
        _clause.Reset(1);
        int open = 0, position = _trail.Count;
        Literal pivot = Literal.None;
        do
        {
            foreach (Literal literal in _trail.LiteralsOf(pivot == Literal.None ? _conflict : _trail.ReasonOf(pivot)))
            {
                if (literal == pivot || _seen[literal.Variable.Index] || _trail.LevelOf(literal) == 0)
                    continue;
                _seen[literal.Variable.Index] = true;
                _trail.Bump(literal.Variable);
                if (_trail.LevelOf(literal) == _trail.Level)
                    open++;
                else
                    AddToLearned(literal);
            }

            do
            {
                pivot = _trail[--position];
            }
            while (!_seen[pivot.Variable.Index]);
            _seen[pivot.Variable.Index] = false;
        }
        while (--open > 0);

        _clause[0] = ~pivot;
        foreach (Literal literal in _clause)
            _seen[literal.Variable.Index] = false;
        long id = DeriveFromTrail(_clause.Span, _conflict);
        _trail.Undo(_clause.Count == 1 ? 0 : _trail.LevelOf(_clause[1]));
        _trail.Assign(_clause[0], _trail.Store(_clause.Span, id));
    }

    /// <summary>Keeps the literal of the highest level second, where it is watched.</summary>
    private void AddToLearned(Literal literal)
    {
        _clause.Add(literal);
        if (_trail.LevelOf(literal) > _trail.LevelOf(_clause[1]))
            (_clause[1], _clause.Last) = (literal, _clause[1]);
    }

    private long DeriveFromTrail(ReadOnlySpan<Literal> clause, int conflict)
    {
        if (!state.Proof.IsOn)
            return 0;

        _seen.Resize(_variables.Count);
        _cone.Reset(1, conflict);
        See(conflict);
        for (int position = _trail.Count - 1; position >= 0; position--)
        {
            Literal literal = _trail[position];
            if (_seen[literal.Variable.Index] && !clause.Contains(~literal) && !clause.Contains(literal))
            {
                _cone.Add(_trail.ReasonOf(literal));
                See(_cone.Last);
            }

            _seen[literal.Variable.Index] = false;
        }

        while (_cone.Count > 0)
            state.Proof.Hint(_trail.IdOf(_cone.Pop()));
        _exported.Clear();
        foreach (Literal literal in clause)
            _exported.Add(_variables[literal.Variable.Index].WithValue(!literal.IsNegative));
        return derive(_exported.Span);
    }

    private void See(int clause)
    {
        foreach (Literal literal in _trail.LiteralsOf(clause))
            _seen[literal.Variable.Index] = true;
    }

    private void Localize(ReadOnlySpan<Literal> clause)
    {
        _clause.Clear();
        foreach (Literal literal in clause)
        {
            _localPlusOne.Resize(Math.Max(_localPlusOne.Count, literal.Variable.Index + 1));
            if (_localPlusOne[literal.Variable.Index] == 0)
            {
                _variables.Add(literal.Variable);
                _localPlusOne[literal.Variable.Index] = _variables.Count;
                _trail.AddVariable();
            }

            _clause.Add(ToLocal(literal));
        }
    }

    private Literal ToLocal(Literal literal) =>
        new Variable(_localPlusOne[literal.Variable.Index] - 1).WithValue(!literal.IsNegative);
}
