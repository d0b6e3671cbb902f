using SatCluster.Solver.Engines.Cdcl.State;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Engines.Cdcl.Preprocessing.Equivalences;

/// <summary>
/// The clauses, assignment and propagation of a <see cref="LocalSolver"/>. Watch lists are chained through the
/// clauses, so that filling it allocates nothing: node 2c + i is the watch on literal i of clause c.
/// </summary>
internal sealed class LocalTrail(EngineState state)
{
    public const int None = -1;

    private readonly NativeList<Literal> _literals = new(state.Heap);
    private readonly NativeList<(int Start, int Size, long Id)> _clauses = new(state.Heap);
    private readonly NativeList<int> _nextWatch = new(state.Heap);
    private readonly NativeList<int> _firstWatch = new(state.Heap);
    private readonly NativeList<sbyte> _values = new(state.Heap);
    private readonly NativeList<Slot> _slots = new(state.Heap);
    private readonly NativeList<Literal> _trail = new(state.Heap);
    private readonly NativeList<int> _levelStarts = new(state.Heap);

    // Decisions go from the back. Bumping appends a variable again, which voids its earlier entry.
    private readonly NativeList<Variable> _order = new(state.Heap);
    private int _cursor;
    private int _head;

    public int Level => _levelStarts.Count;

    public int Count => _trail.Count;

    public Literal this[int position] => _trail[position];

    public int ValueOf(Literal literal) => _values[literal.Code];

    public int LevelOf(Literal literal) => _slots[literal.Variable.Index].Level;

    public int ReasonOf(Literal literal) => _slots[literal.Variable.Index].Reason;

    public bool Precedes(Literal first, Literal second) => _trail.Span.IndexOf(first) < _trail.Span.IndexOf(second);

    public Span<Literal> LiteralsOf(int clause) => _literals.Span.Slice(_clauses[clause].Start, _clauses[clause].Size);

    public long IdOf(int clause) => _clauses[clause].Id;

    public void Clear()
    {
        _literals.Clear();
        _clauses.Clear();
        _nextWatch.Clear();
        _firstWatch.Clear();
        _values.Clear();
        _slots.Clear();
        _trail.Clear();
        _levelStarts.Clear();
        _order.Clear();
        _head = 0;
    }

    public void AddVariable()
    {
        _firstWatch.AddRange([None, None]);
        _values.AddRange([0, 0]);
        _slots.Add(default);
        Bump(new Variable(_slots.Count - 1));
    }

    /// <summary>Adds an input clause before anything is propagated. Returns it if it is a false unit.</summary>
    public int Add(ReadOnlySpan<Literal> literals, long id)
    {
        int clause = Store(literals, id);
        if (literals.Length == 1 && ValueOf(literals[0]) == 0)
            Assign(literals[0], clause);
        return literals.Length == 1 && ValueOf(literals[0]) < 0 ? clause : None;
    }

    public int Store(ReadOnlySpan<Literal> literals, long id)
    {
        int clause = _clauses.Count;
        _clauses.Add((_literals.Count, literals.Length, id));
        _literals.AddRange(literals);
        _nextWatch.Resize(2 * _clauses.Count);
        for (int place = 0; place < 2 && literals.Length > 1; place++)
            Watch(literals[place], (2 * clause) + place);
        state.Statistics.Ticks++;
        return clause;
    }

    public void OpenLevel() => _levelStarts.Add(_trail.Count);

    public void Assign(Literal literal, int reason)
    {
        (_values[literal.Code], _values[(~literal).Code]) = (1, -1);
        ref Slot slot = ref _slots[literal.Variable.Index];
        (slot.Level, slot.Reason, slot.Phase) = (Level, reason, !literal.IsNegative);
        _trail.Add(literal);
    }

    public bool TryDecide()
    {
        if (_trail.Count == _slots.Count)
            return false;

        while (ValueOf(_order[_cursor].Positive) != 0)
            _cursor--;
        OpenLevel();
        Assign(_order[_cursor].WithValue(_slots[_order[_cursor].Index].Phase), None);
        return true;
    }

    public void Bump(Variable variable)
    {
        if (_order.Count > 4 * _slots.Count)
            DropVoidEntries();
        _cursor = _slots[variable.Index].Place = _order.Count;
        _order.Add(variable);
    }

    public void RandomizePhases()
    {
        foreach (ref Slot slot in _slots)
            slot.Phase = state.Random.NextBool();
    }

    public void Undo(int level)
    {
        if (level >= Level)
            return;

        _head = _levelStarts[level];
        foreach (Literal literal in _trail.Span[_head..])
            _values[literal.Code] = _values[(~literal).Code] = 0;
        _trail.Resize(_head);
        _levelStarts.Resize(level);
        _cursor = _order.Count - 1;
    }

    /// <summary>Returns a false clause, or <see cref="None"/>.</summary>
    public int Propagate()
    {
        int conflict = None, visited = 0;
        while (_head < _trail.Count && conflict == None)
        {
            ref int link = ref _firstWatch[(~_trail[_head++]).Code];
            for (; link != None && conflict == None; visited++)
            {
                int node = link;
                Span<Literal> literals = LiteralsOf(node >> 1);
                Literal other = literals[~node & 1];
                int spare = ValueOf(other) > 0 ? literals.Length : 2;
                while (spare < literals.Length && ValueOf(literals[spare]) < 0)
                    spare++;

                if (spare < literals.Length)
                {
                    (literals[node & 1], literals[spare]) = (literals[spare], literals[node & 1]);
                    link = _nextWatch[node];
                    Watch(literals[node & 1], node);
                    continue;
                }

                link = ref _nextWatch[node];
                if (ValueOf(other) == 0)
                    Assign(other, node >> 1);
                else if (ValueOf(other) < 0)
                    conflict = node >> 1;
            }
        }

        state.Statistics.Ticks += 1 + (visited / 2);
        return conflict;
    }

    /// <summary>
    /// In a model each clause has a true watch, so only those that watch the literal can depend on it.
    /// </summary>
    public bool CanFlip(Literal trueLiteral)
    {
        for (int node = _firstWatch[trueLiteral.Code]; node != None; node = _nextWatch[node])
        {
            int trueCount = 0;
            foreach (Literal literal in LiteralsOf(node >> 1))
                trueCount += ValueOf(literal) > 0 ? 1 : 0;
            state.Statistics.Ticks++;
            if (trueCount == 1)
                return false;
        }

        return LevelOf(trueLiteral) > 0;
    }

    private void Watch(Literal literal, int node) =>
        (_nextWatch[node], _firstWatch[literal.Code]) = (_firstWatch[literal.Code], node);

    private void DropVoidEntries()
    {
        int kept = 0;
        for (int place = 0; place < _order.Count; place++)
        {
            ref Slot slot = ref _slots[_order[place].Index];
            if (slot.Place == place)
                _order[slot.Place = kept++] = _order[place];
        }

        _order.Resize(kept);
    }

    private struct Slot
    {
        public int Level;
        public int Reason;
        public int Place;
        public bool Phase;
    }
}
