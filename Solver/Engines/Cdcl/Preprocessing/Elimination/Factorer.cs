using SatCluster.Solver.Engines.Cdcl.Preprocessing.Indexing;
using SatCluster.Solver.Engines.Cdcl.State;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Engines.Cdcl.Preprocessing.Elimination;

/// <summary>
/// Bounded variable addition (Manthey, Heule and Biere, 2012). Where each of some literals, the factors, forms a
/// clause with each of some sets of literals, the quotients, a new variable x replaces that product by the clauses
/// (x factor) and (¬x quotient). The new variable is private to this engine.
/// </summary>
internal sealed class Factorer(EngineState state)
{
    private const int MaxClauseSize = 20;
    private const int TicksPerSavedClause = 300;

    private readonly ClauseArena _arena = state.Arena;
    private readonly LiteralTable<bool> _marks = state.Marks;
    private readonly OccurrenceLists _occurrences = new(state);
    private readonly VariableTable<(int Size, int Place)> _anchors = new(state.Space);
    private readonly ScoreHeap _schedule = new(state.Heap);
    private readonly LiteralTable<int> _quotientsWith = new(state.Space);
    private readonly NativeList<Literal> _candidates = new(state.Heap);
    private readonly NativeList<Literal> _factors = new(state.Heap);
    private readonly NativeList<Literal> _literals = new(state.Heap);
    private readonly NativeList<long> _factorIds = new(state.Heap);

    // A quotient is a clause of the first factor, with the clauses that differ from it in that literal alone.
    private readonly NativeList<(ClauseRef Clause, int Start, int Count)> _quotients = new(state.Heap);
    private readonly NativeList<(Literal Factor, ClauseRef Clause)> _matches = new(state.Heap);

    /// <summary>Returns whether it added a variable. Leaves the clauses unwatched.</summary>
    /// <param name="tickLimit">When to stop. Each clause saved puts that off, since most formulas offer none.</param>
    /// <param name="bound">The number of clauses that a new variable must beat, or elimination would undo it.</param>
    public bool Run(long tickLimit, int bound)
    {
        int variables = state.Space.Count;
        if (!_occurrences.Connect(MaxClauseSize))
            return false;

        FindAnchors();
        _schedule.Reset(2 * variables);
        for (int code = 0; code < 2 * variables; code++)
            Schedule(new Literal(code));
        while (!_schedule.IsEmpty && state.CanWorkUntil(tickLimit))
        {
            var first = new Literal(_schedule.Pop());
            state.Variables.Pending[first.Variable] &= ~PendingOf(first);
            FindMatches(first, tickLimit);
            ChooseFactors(first);
            long saving = Saving(_factors.Count, _quotients.Count);
            if (saving <= bound)
                continue;
            Replace();
            tickLimit += TicksPerSavedClause * saving;
        }

        _schedule.Release();
        return state.Space.Count > variables;
    }

    private static Pending PendingOf(Literal literal) =>
        literal.IsNegative ? Pending.FactorNegative : Pending.FactorPositive;

    private static long Saving(long factors, long quotients) => (factors * quotients) - factors - quotients;

    /// <summary>
    /// Ties are broken by each variable's longest clause. Where an encoding is a grid, such as pigeons by holes, every
    /// column is then factored by the same groups of rows, however the formula was shuffled, and the new variables of
    /// different columns can be reasoned about together.
    /// </summary>
    private void FindAnchors()
    {
        _anchors.Clear();
        for (int place = 0; place < _arena.Count && !state.IsCancelled; place++)
        {
            Clause clause = _arena[_arena.At(place)];
            foreach (Literal literal in clause.IsEssential && clause.Size > 2 ? clause.Literals : [])
            {
                if (clause.Size > _anchors[literal.Variable].Size)
                    _anchors[literal.Variable] = (clause.Size, place);
            }
        }
    }

    /// <summary>Below 1, so that it only decides between equal counts.</summary>
    private double RankOf(Literal literal) => (_anchors[literal.Variable].Place + (literal.Code * 1e-6)) * 1e-8;

    private void Schedule(Literal literal)
    {
        if ((state.Variables.Pending[literal.Variable] & PendingOf(literal)) != 0 && _occurrences[literal].Length > 2)
            _schedule.Update(literal.Code, _occurrences[literal].Length - RankOf(literal));
    }

    private void FindMatches(Literal first, long tickLimit)
    {
        _quotients.Clear();
        _matches.Clear();
        _candidates.Clear();
        foreach (Watch entry in _occurrences.LiveOf(first))
        {
            if (!state.CanWorkUntil(tickLimit))
                break;

            int start = _matches.Count;
            FindMatchesOf(_arena[entry.Clause], first);
            if (_matches.Count > start)
                _quotients.Add((entry.Clause, start, _matches.Count - start));
        }
    }

    private void FindMatchesOf(Clause clause, Literal first)
    {
        Literal rarest = clause[clause[0] == first ? 1 : 0];
        foreach (Literal literal in clause.Literals)
        {
            if (literal != first && _occurrences[literal].Length < _occurrences[rarest].Length)
                rarest = literal;
        }

        int start = _matches.Count;
        _marks.Set(clause.Literals, true);
        _marks[first] = false;
        state.Statistics.Ticks += 2 + (_occurrences[rarest].Length / 4);
        foreach (Watch entry in _occurrences[rarest])
        {
            if (entry.IsBinary != (clause.Size == 2))
                continue;

            Literal factor = OnlyUnmarkedOf(_arena[entry.Clause], clause.Size);
            if (factor == Literal.None || factor.Variable == first.Variable)
                continue;
            _matches.Add((factor, entry.Clause));
        }

        _marks.Set(clause.Literals, false);
        CountDistinct(start);
    }

    private Literal OnlyUnmarkedOf(Clause clause, int size)
    {
        state.Statistics.Ticks++;
        if (clause.Size != size || clause.IsGarbage)
            return Literal.None;

        Literal unmarked = Literal.None;
        foreach (Literal literal in clause.Literals)
        {
            if (_marks[literal])
                continue;
            if (unmarked != Literal.None)
                return Literal.None;
            unmarked = literal;
        }

        return unmarked;
    }

    /// <summary>Counts the latest quotient's factors, and drops the matches that duplicate clauses gave it.</summary>
    private void CountDistinct(int start)
    {
        int end = start;
        foreach ((Literal factor, ClauseRef clause) in _matches.Span[start..])
        {
            if (_marks[factor])
                continue;
            _marks[factor] = true;
            _matches[end++] = (factor, clause);
            if (_quotientsWith[factor]++ == 0)
                _candidates.Add(factor);
        }

        _matches.Resize(end);
        foreach ((Literal factor, _) in _matches.Span[start..])
            _marks[factor] = false;
    }

    /// <summary>Greedily adds the factor that keeps the most quotients, for as long as that saves more.</summary>
    private void ChooseFactors(Literal first)
    {
        _factors.Reset(1, first);
        while (BestCandidate() is var next && next != Literal.None)
        {
            _factors.Add(next);
            _marks[next] = true;
            KeepQuotientsWith(next);
        }

        _marks.Set(_factors.Span, false);
        _quotientsWith.Set(_candidates.Span, 0);
    }

    private Literal BestCandidate()
    {
        int most = 0;
        foreach (Literal candidate in _candidates)
            most = Math.Max(most, _marks[candidate] ? 0 : _quotientsWith[candidate]);
        state.Statistics.Ticks += 1 + (_candidates.Count / 4);
        if (most < 2 || Saving(_factors.Count + 1, most) <= Saving(_factors.Count, _quotients.Count))
            return Literal.None;

        Literal best = Literal.None;
        foreach (Literal candidate in _candidates)
        {
            if (!_marks[candidate] && _quotientsWith[candidate] == most
                && (best == Literal.None || RankOf(candidate) < RankOf(best)))
            {
                best = candidate;
            }
        }

        return best;
    }

    private void KeepQuotientsWith(Literal factor)
    {
        int kept = 0;
        foreach ((ClauseRef Clause, int Start, int Count) quotient in _quotients)
        {
            if (!MatchOf(quotient.Start, quotient.Count, factor).IsNone)
            {
                _quotients[kept++] = quotient;
                continue;
            }

            foreach ((Literal other, _) in _matches.Span.Slice(quotient.Start, quotient.Count))
                _quotientsWith[other]--;
        }

        _quotients.Resize(kept);
    }

    private ClauseRef MatchOf(int start, int count, Literal factor)
    {
        state.Statistics.Ticks += 1 + (count / 16);
        foreach ((Literal other, ClauseRef clause) in _matches.Span.Slice(start, count))
        {
            if (other == factor)
                return clause;
        }

        return ClauseRef.None;
    }

    /// <summary>
    /// Each (x factor) is RAT on x for want of candidates, and each (¬x quotient) on ¬x by the old clauses.
    /// </summary>
    private void Replace()
    {
        Literal fresh = state.Variables.AddInner(state.Variables.AddPrivate()).Positive;
        _anchors[fresh.Variable] = _anchors[_factors[0].Variable];
        _schedule.Extend(2 * state.Space.Count);
        _factorIds.Clear();
        foreach (Literal factor in _factors)
        {
            _factorIds.Add(state.Proof.Derive([fresh, factor]));
            Add([fresh, factor], _factorIds.Last);
        }

        foreach ((ClauseRef clause, int start, int count) in _quotients)
        {
            _literals.Reset(1, ~fresh);
            foreach (Literal literal in _arena[clause].Literals)
            {
                if (literal != _factors[0])
                    _literals.Add(literal);
            }

            for (int index = 0; index < _factors.Count; index++)
            {
                ClauseRef old = index == 0 ? clause : MatchOf(start, count, _factors[index]);
                state.Proof.Hint(-_factorIds[index]);
                state.Proof.Hint(old);
                state.Clauses.Remove(old);
            }

            Add(_literals.Span, state.Proof.Derive(_literals.Span));
        }
    }

    private void Add(ReadOnlySpan<Literal> literals, long id)
    {
        _occurrences.Add(state.Clauses.Store(literals, id, glue: 0));
        foreach (Literal literal in literals)
        {
            _occurrences.LiveOf(literal);
            Schedule(literal);
        }
    }
}
