using SatCluster.Solver.Engines.Cdcl.State;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Engines.Cdcl.Preprocessing.Elimination;

/// <summary>
/// Forward subsumption and strengthening (Zhang, 2005). Clauses are taken shortest first, each checked
/// against those before it, which are listed under their rarest literal only.
/// </summary>
internal sealed class Subsumer(EngineState state)
{
    private const int MaxSize = 200;
    private const int MaxLearnedSize = 30;
    private const int MaxListLength = 1000;

    private readonly ClauseArena _arena = state.Arena;
    private readonly WatchLists _lists = state.Watches;
    private readonly LiteralTable<bool> _marks = state.Marks;
    private readonly RankedList _bySize = new(state.Heap);
    private readonly NativeList<int> _counts = new(state.Heap);
    private readonly NativeList<Literal> _literals = new(state.Heap);

    /// <summary>Checks the irredundant clauses that may be in a new pair. Leaves the clauses unwatched.</summary>
    public void Run(long tickLimit)
    {
        Schedule(tickLimit, clause => !clause.IsRedundant && clause.Size <= MaxSize, MayBeInNewPair);
        if (_bySize.Count > 0 && !state.IsCancelled)
        {
            foreach (ref Pending pending in state.Variables.Pending.Span)
                pending &= ~Pending.Subsumption;
        }

        CheckScheduled(tickLimit);
    }

    /// <summary>Checks the learned clauses, and the others too if they are few. Leaves the clauses unwatched.</summary>
    public void RunWithLearned(long tickLimit)
    {
        bool takesAll = state.Clauses.IrredundantCount < AffordableUntil(tickLimit) / 4;
        Schedule(tickLimit, clause => (takesAll || clause.IsRedundant) && clause.Size <= MaxLearnedSize, _ => true);
        CheckScheduled(tickLimit);
    }

    private long AffordableUntil(long tickLimit) => Math.Min((tickLimit - state.Statistics.Ticks) / 4, 2_000_000);

    /// <summary>A new pair needs a new clause, and both clauses then have two of its variables.</summary>
    private bool MayBeInNewPair(Clause clause)
    {
        int pending = 0;
        foreach (Literal literal in clause.Literals)
            pending += (state.Variables.Pending[literal.Variable] & Pending.Subsumption) != 0 ? 1 : 0;
        return pending >= 2;
    }

    private void Schedule(long tickLimit, Func<Clause, bool> isCounted, Func<Clause, bool> isChecked)
    {
        long affordable = AffordableUntil(tickLimit);
        _counts.Reset(2 * state.Space.Count);
        foreach (ClauseRef reference in _arena.All)
        {
            if (state.IsCancelled || _bySize.Count > affordable)
                break;

            Clause clause = _arena[reference];
            if (clause.IsGarbage || !isCounted(clause))
                continue;

            foreach (Literal literal in clause.Literals)
                _counts[literal.Code]++;
            if (isChecked(clause))
                _bySize.Add((uint)clause.Size, reference.Offset);
        }

        _bySize.Sort();
    }

    private void CheckScheduled(long tickLimit)
    {
        if (_bySize.Count > 0 && !state.IsCancelled)
        {
            state.Clauses.IsWatched = false;
            _lists.Clear();
            _lists.LayOut();
            for (int index = 0; index < _bySize.Count && state.CanWorkUntil(tickLimit); index++)
                Check(new ClauseRef(_bySize[index]));
        }

        _bySize.Release();
        _counts.Release();
    }

    private void Check(ClauseRef reference)
    {
        Clause clause = _arena[reference];
        while (!clause.IsGarbage)
        {
            _marks.Set(clause.Literals, true);
            ClauseRef other = FindSubsuming(clause, out Literal removable);
            _marks.Set(clause.Literals, false);
            if (other.IsNone)
            {
                List(reference);
                return;
            }

            if (removable == Literal.None)
                state.Clauses.RemoveSubsumed(reference, other);
            else
                Strengthen(reference, removable, other);
        }
    }

    /// <summary>Finds a clause within this one, but for at most one literal that it has negated.</summary>
    private ClauseRef FindSubsuming(Clause clause, out Literal removable)
    {
        foreach (Literal literal in clause.Literals)
        {
            for (int sign = 0; sign < 2; sign++)
            {
                var listed = new Literal(literal.Code ^ sign);
                ReadOnlySpan<Watch> list = _lists[listed];
                state.Statistics.Ticks += 1 + (list.Length >> 1);
                foreach (Watch entry in list)
                {
                    if ((_marks[entry.Blocker] | _marks[~entry.Blocker]) && IsWithinMarked(entry.Clause, out removable))
                        return entry.Clause;
                }
            }
        }

        removable = Literal.None;
        return ClauseRef.None;
    }

    private bool IsWithinMarked(ClauseRef reference, out Literal removable)
    {
        state.Statistics.Ticks += 2;
        removable = Literal.None;
        foreach (Literal literal in _arena[reference].Literals)
        {
            if (_marks[literal])
                continue;
            if (!_marks[~literal] || removable != Literal.None)
                return false;
            removable = ~literal;
        }

        return true;
    }

    private void Strengthen(ClauseRef reference, Literal removable, ClauseRef other)
    {
        _literals.Clear();
        foreach (Literal literal in _arena[reference].Literals)
        {
            if (literal != removable)
                _literals.Add(literal);
        }

        state.Clauses.Replace(reference, _literals.Span, state.Proof.Resolve(_literals.Span, other, reference));
    }

    /// <summary>Lists the clause under its rarest literal, with the next rarest as a filter.</summary>
    private void List(ClauseRef reference)
    {
        Clause clause = _arena[reference];
        Literal rarest = clause[0], second = Literal.None;
        foreach (Literal literal in clause.Literals[1..])
        {
            if (CountOf(literal) < CountOf(rarest))
                (rarest, second) = (literal, rarest);
            else if (second == Literal.None || CountOf(literal) < CountOf(second))
                second = literal;
        }

        if (_lists[rarest].Length < MaxListLength)
            _lists.Add(rarest, Watch.Of(reference, second));
    }

    private int CountOf(Literal literal) => _counts[literal.Code] + _counts[(~literal).Code];
}
