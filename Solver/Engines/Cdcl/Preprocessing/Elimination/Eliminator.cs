using SatCluster.Solver.Engines.Cdcl.Preprocessing.Indexing;
using SatCluster.Solver.Engines.Cdcl.State;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Engines.Cdcl.Preprocessing.Elimination;

/// <summary>
/// Bounded variable elimination: Davis and Putnam's resolution rule, applied where the resolvents outnumber the
/// clauses that they replace by no more than a bound. Cheapest variables go first.
/// </summary>
/// <param name="state">The engine.</param>
/// <param name="isCautious">
/// Whether the literals may hardly grow either. That spares the structure that splitting, variable addition and local
/// search rely on.
/// </param>
internal sealed class Eliminator(EngineState state, bool isCautious)
{
    private const int MaxOccurrences = 2000;
    private const int MaxResolventSize = 100;
    private const int MaxClauseSize = 10_000;
    private const int MaxBound = 16;

    private readonly ClauseArena _arena = state.Arena;
    private readonly Trail _trail = state.Trail;
    private readonly VariableMap _variables = state.Variables;
    private readonly OccurrenceLists _occurrences = new(state);
    private readonly GateFinder? _gates = state.Options.Uses(Techniques.Gates) ? new(state) : null;
    private readonly ScoreHeap _schedule = new(state.Heap);
    private readonly NativeList<int> _counts = new(state.Heap);
    private readonly NativeList<(ClauseRef Positive, ClauseRef Negative)> _pairs = new(state.Heap);
    private readonly NativeList<Literal> _literals = new(state.Heap);

    /// <summary>How many clauses an elimination may add. It grows each time nothing more fits within it.</summary>
    public int Bound { get; private set; }

    /// <summary>
    /// Tries the variables whose clauses changed, and returns how many went. Leaves the clauses unwatched.
    /// </summary>
    public int Run(long tickLimit)
    {
        int removedBefore = _variables.RemovedCount;
        if (_occurrences.Connect())
        {
            FillSchedule();
            while (!_schedule.IsEmpty && state.CanWorkUntil(tickLimit))
                TryEliminate(new Variable(_schedule.Pop()));
        }

        _schedule.Release();
        _counts.Release();
        return _variables.RemovedCount - removedBefore;
    }

    /// <summary>If every variable has been tried under the current bound, raises it.</summary>
    public void RaiseBoundIfDone()
    {
        foreach (Pending pending in _variables.Pending.Span)
        {
            if ((pending & Pending.Elimination) != 0)
                return;
        }

        if (Bound == MaxBound)
            return;

        Bound = Math.Max(1, 2 * Bound);
        foreach (ref Pending pending in _variables.Pending.Span)
            pending |= Pending.Elimination;
    }

    private void FillSchedule()
    {
        _schedule.Reset(state.Space.Count);
        _counts.Resize(2 * state.Space.Count);
        for (int code = 0; code < _counts.Count; code++)
            _counts[code] = _occurrences[new Literal(code)].Length;
        for (int index = 0; index < state.Space.Count && !state.IsCancelled; index++)
            Reschedule(new Variable(index));
    }

    private void Reschedule(Variable variable)
    {
        if ((_variables.Pending[variable] & Pending.Elimination) == 0)
            return;

        double positive = _counts[variable.Positive.Code], negative = _counts[variable.Negative.Code];
        _schedule.Update(variable.Index, positive + negative - (positive * negative));
    }

    private void TryEliminate(Variable variable)
    {
        _variables.Pending[variable] &= ~Pending.Elimination;
        int positiveCount = _counts[variable.Positive.Code], negativeCount = _counts[variable.Negative.Code];
        if (!_variables.IsActive(variable) || _variables.IsFrozen(variable)
            || (positiveCount > 0 && negativeCount > 0
                && (positiveCount + negativeCount > MaxOccurrences || IsInHugeClause(variable))))
        {
            return;
        }

        Span<Watch> positive = UnsatisfiedOf(variable.Positive), negative = UnsatisfiedOf(variable.Negative);
        bool mayHaveGate = positive.Length > 1 || negative.Length > 1;
        Gate gate = mayHaveGate && _gates is not null ? _gates.Find(variable, positive, negative) : default;
        if (!TryPlanResolvents(variable, positive, negative, gate))
            return;

        foreach ((ClauseRef first, ClauseRef second) in _pairs)
            AddResolvent(variable, first, second);
        _variables.Remove(variable);
        MoveToExtension(variable.Positive, positive);
        MoveToExtension(variable.Negative, negative);
        _variables.Pending[variable] = Pending.None;
    }

    /// <summary>Ticks count clauses, so reading a huge one for each of its variables would escape the budget.</summary>
    private bool IsInHugeClause(Variable variable)
    {
        foreach (Literal literal in (ReadOnlySpan<Literal>)[variable.Positive, variable.Negative])
        {
            foreach (Watch entry in _occurrences[literal])
            {
                if (_arena[entry.Clause] is { Size: > MaxClauseSize, IsGarbage: false })
                    return true;
            }
        }

        return false;
    }

    private Span<Watch> UnsatisfiedOf(Literal literal)
    {
        if (_trail.Count > 0)
        {
            foreach (Watch entry in _occurrences[literal])
            {
                Clause clause = _arena[entry.Clause];
                if (!clause.IsGarbage && _trail.Satisfies(clause.Literals))
                    Remove(entry.Clause, literal.Variable);
            }
        }

        return _occurrences.LiveOf(literal);
    }

    /// <summary>Lists the pairs whose resolvents are not tautologies. Fails if they are too many or too long.</summary>
    private bool TryPlanResolvents(
        Variable pivot, ReadOnlySpan<Watch> positive, ReadOnlySpan<Watch> negative, Gate gate)
    {
        int limit = positive.Length + negative.Length + Bound;
        long literalsLeft = isCautious ? (LiteralsIn(positive) + LiteralsIn(negative)) * 5 / 4 : long.MaxValue;
        bool fits = true;
        _pairs.Clear();
        for (int first = 0; first < positive.Length && fits; first++)
        {
            Span<Literal> literals = _arena[positive[first].Clause].Literals;
            state.Marks.Set(literals, true);
            state.Marks[pivot.Positive] = false;
            for (int second = 0; second < negative.Length && fits; second++)
            {
                if (!gate.NeedsResolvent(first, second))
                    continue;

                int added = CountUnmarked(negative[second].Clause);
                if (added < 0)
                    continue;
                _pairs.Add((positive[first].Clause, negative[second].Clause));
                int size = literals.Length + added - 2;
                literalsLeft -= size;
                fits = _pairs.Count <= limit && size <= MaxResolventSize && literalsLeft >= 0;
            }

            state.Marks.Set(literals, false);
        }

        return fits;
    }

    private long LiteralsIn(ReadOnlySpan<Watch> entries)
    {
        long count = 0;
        foreach (Watch entry in entries)
            count += _arena[entry.Clause].Size;
        return count;
    }

    /// <summary>The clause's literals that are not marked, or -1 if the negation of one is.</summary>
    private int CountUnmarked(ClauseRef clause)
    {
        LiteralTable<bool> marks = state.Marks;
        state.Statistics.Ticks++;
        int count = 0;
        foreach (Literal literal in _arena[clause].Literals)
        {
            if (marks[~literal])
                return -1;
            count += marks[literal] ? 0 : 1;
        }

        return count;
    }

    private void AddResolvent(Variable pivot, ClauseRef first, ClauseRef second)
    {
        _literals.Clear();
        AppendUnmarked(first, pivot);
        AppendUnmarked(second, pivot);
        state.Marks.Set(_literals.Span, false);
        ClauseRef added = state.Clauses.Add(_literals.Span, state.Proof.Resolve(_literals.Span, first, second));
        if (added.IsNone)
            return;

        _occurrences.Add(added);
        state.Statistics.Ticks += _literals.Count;
        foreach (Literal literal in _arena[added].Literals)
            _counts[literal.Code]++;
    }

    private void AppendUnmarked(ClauseRef clause, Variable pivot)
    {
        foreach (Literal literal in _arena[clause].Literals)
        {
            if (literal.Variable != pivot && !state.Marks[literal])
            {
                state.Marks[literal] = true;
                _literals.Add(literal);
            }
        }
    }

    /// <summary>Both polarities are kept, so that an assumption can bring the variable back.</summary>
    private void MoveToExtension(Literal witness, ReadOnlySpan<Watch> entries)
    {
        foreach (Watch entry in entries)
        {
            _literals.Clear();
            _literals.Add(_variables.ToOuter(witness));
            foreach (Literal literal in _arena[entry.Clause].Literals)
            {
                if (literal != witness)
                    _literals.Add(_variables.ToOuter(literal));
            }

            state.Extension.Add(_literals.Span, _arena.IdOf(entry.Clause));
            Remove(entry.Clause, witness.Variable);
        }
    }

    private void Remove(ClauseRef clause, Variable current)
    {
        state.Clauses.Remove(clause);
        _variables.Pending[current] &= ~Pending.Elimination;
        foreach (Literal literal in _arena[clause].Literals)
        {
            _counts[literal.Code]--;
            Reschedule(literal.Variable);
        }

        state.Statistics.Ticks += _arena[clause].Size;
    }
}
