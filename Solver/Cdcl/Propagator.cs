using System.Diagnostics;
using System.Runtime.CompilerServices;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Cdcl;

/// <summary>
/// Unit propagation over two watched literals. Invariant: once a watched literal is false and propagated, the clause
/// has a true literal that backtracking cannot undo without also undoing, or propagating again, the watched one.
/// </summary>
internal sealed unsafe class Propagator(EngineState state)
{
    private const int CancellationMask = 0xFFF;

    private readonly Trail _trail = state.Trail;
    private readonly WatchLists _watches = state.Watches;
    private readonly ClauseArena _arena = state.Arena;
    private readonly EngineStatistics _statistics = state.Statistics;
    private readonly NativeList<Move> _moves = new(state.Heap);

    /// <summary>A clause of three or more literals that neither propagates nor conflicts, while it is vivified.</summary>
    public ClauseRef Ignored { get; set; }

    /// <summary>Returns a false clause, or none. Cancellation may end it before the trail is propagated.</summary>
    [SkipLocalsInit]
    public ClauseRef Propagate()
    {
        Trail trail = _trail;
        WatchLists.Header* lists = _watches.Headers;
        Literal* literals = trail.First;
        Cursor cursor;
        cursor.Values = trail.Values.Pointer;
        cursor.Words = _arena.Words;
        cursor.Assignments = trail.Assignments.Pointer;
        cursor.Trail = literals;
        cursor.TrailCount = trail.Count;
        cursor.CurrentLevel = trail.Level;
        cursor.Ignored = Ignored;
        cursor.Conflict = ClauseRef.None;
        cursor.Ticks = 0;

        int head = trail.Head;
        while (head < cursor.TrailCount)
        {
            Literal falsified = ~literals[head++];
            WatchLists.Header* list = lists + (uint)falsified.Code;
            if (head < cursor.TrailCount)
                Unchecked.Prefetch(lists[(uint)literals[head].Code ^ 1].First);

            _moves.Reserve(list->Count);
            cursor.NextMove = _moves.Pointer;
            cursor.Level = cursor.Assignments[(uint)falsified.Variable.Index].Level;
            cursor.Ticks += 1 + ((uint)list->Count >> 4);
            Visit(list, (uint)falsified.Code, &cursor);
            for (Move* move = _moves.Pointer; move < cursor.NextMove; move++)
                _watches.Add(move->Literal, move->Watch);

            if (!cursor.Conflict.IsNone || ((head & CancellationMask) == 0 && state.IsCancelled))
                break;
        }

        _statistics.Propagations += head - trail.Head;
        _statistics.Ticks += cursor.Ticks;
        trail.Head = head;
        trail.Count = cursor.TrailCount;
        return cursor.Conflict;
    }

    /// <summary>
    /// Visits the watches of one false literal. It makes no call and keeps its rarely used state behind one pointer,
    /// so that the JIT holds the loop in registers; watches that move are queued for that reason.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Visit(WatchLists.Header* list, nuint falsified, Cursor* cursor)
    {
        sbyte* values = cursor->Values;
        long* read = (long*)list->First, write = read, end = read + (uint)list->Count;
        while (read != end)
        {
            long watch = *read++;
            *write++ = watch;
            nuint other = (uint)watch;
            if (values[other] > 0)
                continue;

            if (watch < 0)
            {
                if (values[other] < 0)
                {
                    cursor->Conflict = new Watch(watch).Clause;
                    break;
                }

                Assign(cursor, values, other, cursor->Level, watch ^ (long)other ^ (long)falsified);
                continue;
            }

            watch >>= 32;
            var clause = new Clause(cursor->Words + watch);
            uint* literals = (uint*)clause.First;
            cursor->Ticks++;
            other = literals[0] ^ literals[1] ^ falsified;
            if (values[other] > 0)
            {
                ((uint*)write)[-2] = (uint)other;
                continue;
            }

            uint* middle = literals + 2 + clause.SearchStart, candidate = middle;
            uint* last = literals + (uint)clause.Size;
            do
            {
                if (values[*candidate] >= 0)
                    goto Replace;
            }
            while (++candidate != last);

            for (candidate = literals + 2; candidate != middle; candidate++)
            {
                if (values[*candidate] >= 0)
                    goto Replace;
            }

            if (watch == cursor->Ignored.Offset)
                continue;
            if (values[other] < 0)
            {
                cursor->Conflict = new ClauseRef((int)watch);
                break;
            }

            int level = cursor->Level;
            if (level != cursor->CurrentLevel)
            {
                for (candidate = literals + 2; candidate != last; candidate++)
                    level = Math.Max(level, cursor->Assignments[*candidate >> 1].Level);
            }

            cursor->Ticks++;
            Assign(cursor, values, other, level, watch << 32);
            continue;

        Replace:
            // Truncation only restarts the search early in a clause of more than 65,535 literals.
            clause.SearchStart = (ushort)((nuint)((byte*)candidate - (byte*)literals - 8) >> 2);
            uint replacement = *candidate;
            literals[0] = (uint)other;
            literals[1] = replacement;
            *candidate = (uint)falsified;
            Move* move = cursor->NextMove++;
            move->Literal = new Literal((int)replacement);
            move->Watch = new Watch((watch << 32) | (long)other);
            cursor->Ticks++;
            write--;
        }

        while (read != end)
            *write++ = *read++;
        list->Count = (int)((nuint)((byte*)write - (byte*)list->First) >> 3);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Assign(Cursor* cursor, sbyte* values, nuint literal, int level, long reason)
    {
        Debug.Assert(values[literal] == 0);
        values[literal] = 1;
        values[literal ^ 1] = -1;
        int position = cursor->TrailCount++;
        cursor->Trail[(uint)position] = new Literal((int)literal);
        Assignment* assignment = cursor->Assignments + (literal >> 1);
        assignment->Level = level;
        assignment->Position = position;
        assignment->Reason = new Watch(reason);
    }

    private struct Move
    {
        public Watch Watch;
        public Literal Literal;
    }

    private struct Cursor
    {
        public sbyte* Values;
        public int* Words;
        public Assignment* Assignments;
        public Literal* Trail;
        public Move* NextMove;
        public long Ticks;
        public int TrailCount;
        public int Level;
        public int CurrentLevel;
        public ClauseRef Ignored;
        public ClauseRef Conflict;
    }
}
