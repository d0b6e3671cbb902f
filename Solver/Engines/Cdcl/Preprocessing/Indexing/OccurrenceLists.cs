using SatCluster.Solver.Engines.Cdcl.State;
using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Solver.Engines.Cdcl.Preprocessing.Indexing;

/// <summary>
/// Each literal's irredundant clauses. The lists borrow the memory of the watches, so the clauses are unwatched from
/// <see cref="Connect"/> until the next tidy-up. Garbage stays listed until <see cref="LiveOf"/> meets it.
/// </summary>
internal sealed class OccurrenceLists(EngineState state)
{
    private readonly WatchLists _lists = state.Watches;
    private readonly ClauseArena _arena = state.Arena;

    /// <summary>A binary clause's entry has its other literal as the blocker.</summary>
    public Span<Watch> this[Literal literal] => _lists[literal];

    /// <summary>Lists the clauses of up to this many literals. Returns false if the engine has halted.</summary>
    public bool Connect(int maxSize = int.MaxValue)
    {
        state.Clauses.IsWatched = false;
        _lists.Clear();
        foreach (ClauseRef reference in _arena.All)
        {
            Clause clause = _arena[reference];
            if (state.IsCancelled)
                return false;
            if (!clause.IsEssential || clause.Size > maxSize)
                continue;
            foreach (Literal literal in clause.Literals)
                _lists.Expect(literal);
        }

        _lists.LayOut();
        foreach (ClauseRef reference in _arena.All)
        {
            if (state.IsCancelled)
                return false;
            if (_arena[reference].IsEssential && _arena[reference].Size <= maxSize)
                Add(reference);
        }

        state.Statistics.Ticks += _arena.Count;
        return !state.IsHalted;
    }

    public void Add(ClauseRef reference)
    {
        Clause clause = _arena[reference];
        if (clause.Size == 2)
        {
            _lists.Add(clause[0], Watch.Of(reference, clause[1], isBinary: true));
            _lists.Add(clause[1], Watch.Of(reference, clause[0], isBinary: true));
            return;
        }

        foreach (Literal literal in clause.Literals)
            _lists.Add(literal, Watch.Of(reference, literal));
    }

    /// <summary>The literal's list, after dropping the garbage from it.</summary>
    public Span<Watch> LiveOf(Literal literal)
    {
        Span<Watch> list = _lists[literal];
        int kept = 0;
        foreach (Watch entry in list)
        {
            if (!_arena[entry.Clause].IsGarbage)
                list[kept++] = entry;
        }

        state.Statistics.Ticks += 1 + list.Length;
        _lists.Truncate(literal, kept);
        return list[..kept];
    }
}
