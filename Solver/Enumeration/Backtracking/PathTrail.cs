using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SatCluster.Solver.Engines;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Enumeration.Backtracking;

/// <summary>
/// A path of decisions and all that unit propagation makes of it. It learns nothing, so its memory is fixed and every
/// worker sees the same clauses left under the same path.
/// </summary>
internal sealed class PathTrail
{
    private readonly ClauseIndex _index;
    private readonly sbyte[] _values;
    private readonly Literal[] _assigned;
    private readonly List<Literal> _decisions = [];
    private readonly List<int> _levelStarts = [];

    // The long clauses, between negative words. A clause's first two literals are watched. The word before it is the
    // complement of where its last search for a watch ended (Gent's circular search), and ends the previous clause.
    private readonly Literal[] _arena;

    // A literal has room for a watch of every clause that holds it, so no list ever grows.
    private readonly Watch[] _watches;
    private readonly (int Start, int End)[] _lists;
    private int _count;

    public PathTrail(ClauseIndex index, MemoryBudget memory, CancellationToken cancellation)
    {
        ClauseSet clauses = index.Long.Clauses;
        memory.Take((14L * clauses.LiteralCount) + (48L * index.VariableCount));
        _index = index;
        _values = new sbyte[2 * index.VariableCount];
        _assigned = new Literal[index.VariableCount];
        _arena = new Literal[clauses.LiteralCount + clauses.Count + 1];
        _watches = new Watch[clauses.LiteralCount];
        _lists = new (int, int)[_values.Length];
        for (int code = 0, start = 0; code < _lists.Length; start += index.Long[new Literal(code++)].Length)
            _lists[code] = (start, start);

        for (int clause = 0, at = 1; clause < clauses.Count; at += clauses[clause++].Length + 1)
        {
            cancellation.ThrowIfCancellationRequested();
            clauses[clause].CopyTo(_arena.AsSpan(at));
            _arena[at - 1] = new Literal(~(at + 2));
            _watches[_lists[_arena[at].Code].End++] = new Watch(at, _arena[at + 1]);
            _watches[_lists[_arena[at + 1].Code].End++] = new Watch(at, _arena[at]);
        }

        _arena[^1] = Literal.None;
        IsRefuted = index.HasEmptyClause || !index.Units.TrueForAll(Propagate);
    }

    /// <summary>Whether propagation refutes the formula with no decision.</summary>
    public bool IsRefuted { get; }

    public int Level => _decisions.Count;

    public ReadOnlySpan<Literal> Decisions => CollectionsMarshal.AsSpan(_decisions);

    /// <summary>By literal code: 1 for true, -1 for false and 0 for unassigned.</summary>
    public ReadOnlySpan<sbyte> Values => _values;

    /// <summary>The worker's effort so far. Its other parts add theirs.</summary>
    public long Ticks { get; set; }

    public bool IsAssigned(Variable variable) => _values[variable.Positive.Code] != 0;

    /// <summary>Opens a level, even for a literal that has a value. False on a conflict, to be undone.</summary>
    public bool Decide(Literal literal)
    {
        _decisions.Add(literal);
        _levelStarts.Add(_count);
        return Propagate(literal);
    }

    public void Backtrack(int level)
    {
        if (level >= Level)
            return;

        int start = _levelStarts[level];
        foreach (Literal literal in _assigned.AsSpan(start, _count - start))
            _values[literal.Code] = _values[literal.Code ^ 1] = 0;
        _count = start;
        CollectionsMarshal.SetCount(_decisions, level);
        CollectionsMarshal.SetCount(_levelStarts, level);
    }

    /// <summary>The unassigned shown variable with the most occurrences, if there is one.</summary>
    public Variable? Busiest(ReadOnlySpan<Variable> candidates)
    {
        Variable? best = null;
        foreach (Variable variable in candidates)
        {
            if (_index.IsShown[variable.Index] && !IsAssigned(variable)
                && (best is null || _index.OccurrencesOf(variable) > _index.OccurrencesOf(best.Value)))
            {
                best = variable;
            }
        }

        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryAssign(Literal literal)
    {
        sbyte value = _values[literal.Code];
        if (value != 0)
            return value > 0;

        _values[literal.Code] = 1;
        _values[literal.Code ^ 1] = -1;
        _assigned[_count++] = literal;
        return true;
    }

    private bool Propagate(Literal first)
    {
        int head = _count;
        if (!TryAssign(first))
            return false;

        while (head < _count)
        {
            Literal falsified = ~_assigned[head++];
            ReadOnlySpan<Occurrence> binaries = _index.Binary[falsified];
            Ticks += 1 + (binaries.Length >> 2);
            foreach (Occurrence binary in binaries)
            {
                if (!TryAssign(binary.Other))
                    return false;
            }

            if (!VisitWatches(falsified))
                return false;
        }

        return true;
    }

    private bool VisitWatches(Literal falsified)
    {
        (sbyte[] values, Literal[] arena, Watch[] watches) = (_values, _arena, _watches);
        ref (int Start, int End) list = ref _lists[falsified.Code];
        Ticks += list.End - list.Start;
        for (int at = list.End - 1; at >= list.Start; at--)
        {
            (int clause, Literal blocker) = watches[at];
            if (values[blocker.Code] > 0)
                continue;

            var other = new Literal(arena[clause].Code ^ arena[clause + 1].Code ^ falsified.Code);
            if (values[other.Code] > 0)
            {
                watches[at] = new Watch(clause, other);
                continue;
            }

            int start = ~arena[clause - 1].Code, place = start;
            while (arena[place].Code >= 0 && values[arena[place].Code] < 0)
                place++;
            if (arena[place].Code < 0)
            {
                for (place = clause + 2; place < start && values[arena[place].Code] < 0;)
                    place++;
            }

            Literal replacement = arena[place];
            if (values[replacement.Code] >= 0)
            {
                arena[clause - 1] = new Literal(~place);
                (arena[clause], arena[clause + 1], arena[place]) = (other, replacement, falsified);
                watches[_lists[replacement.Code].End++] = new Watch(clause, other);
                watches[at] = watches[--list.End];
            }
            else if (!TryAssign(other))
            {
                return false;
            }
        }

        return true;
    }

    private readonly record struct Watch(int Clause, Literal Blocker);
}
