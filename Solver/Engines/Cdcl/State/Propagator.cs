using System.Diagnostics;
using System.Runtime.CompilerServices;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Engines.Cdcl.State;

/// <summary>
/// Unit propagation over two watched literals. Invariant: once a watched literal is false and propagated, the clause
/// has a true literal that backtracking cannot undo without also undoing the watched one.
/// </summary>
internal sealed unsafe class Propagator(EngineState state)
{
    private const int LiteralsBetweenChecks = 4096;
    private const int LongList = 4096;
    private const int PieceLength = 64;

    private readonly Trail _trail = state.Trail;
    private readonly WatchLists _watches = state.Watches;
    private readonly ClauseArena _arena = state.Arena;
    private readonly EngineStatistics _statistics = state.Statistics;

    /// <summary>
    /// A clause of three or more literals that neither propagates nor conflicts while it is vivified.
    /// </summary>
    public ClauseRef Ignored { get; set; }

    /// <summary>Returns a false clause, or none. Cancellation may end it before the trail is propagated.</summary>
    [SkipLocalsInit]
    public ClauseRef Propagate()
    {
        Trail trail = _trail;
        Cursor cursor;
        cursor.Words = _arena.Words;
        cursor.Lists = _watches.Headers;
        cursor.Assignments = trail.Assignments.Pointer;
        cursor.Trail = (uint*)trail.First;
        cursor.Count = (uint)trail.Count;
        cursor.Head = (uint)trail.Head;
        cursor.Level = trail.Level;
        cursor.Ignored = Ignored;
        cursor.Conflict = ClauseRef.None;
        cursor.Ticks = 0;
        while (cursor.Head < cursor.Count)
        {
            cursor.Pause = cursor.Head + LiteralsBetweenChecks;
            if (!TryRun(&cursor) && cursor.List->Count > LongList)
                RunInPieces(&cursor);
            if (!cursor.Conflict.IsNone || state.IsCancelled)
                break;
        }

        _statistics.Propagations += cursor.Head - trail.Head;
        _statistics.Ticks += cursor.Ticks;
        trail.Head = (int)cursor.Head;
        trail.Count = (int)cursor.Count;
        return cursor.Conflict;
    }

    /// <summary>Runs the hot loop. False if it met an obstacle, which is now gone, and must repeat a literal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryRun(Cursor* cursor)
    {
        cursor->Full = Literal.None;
        cursor->Long = ClauseRef.None;
        Run(cursor, _trail.Values.Pointer);
        if (cursor->Full != Literal.None)
            _watches.Grow(cursor->Full);
        else if (!cursor->Long.IsNone)
            _arena[cursor->Long].RotateSearchStart(cursor->FarPlace);
        else
            return true;

        cursor->Head--;
        return false;
    }

    /// <summary>
    /// Shows the hot loop one literal's list a piece at a time, since to start a long list anew at each obstacle would
    /// take quadratic time. No watch moves to this list meanwhile: its literal is false.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void RunInPieces(Cursor* cursor)
    {
        WatchLists.Header* list = cursor->List;
        Watch* first = list->First;
        Span<Watch> whole = Unchecked.Span(first, list->Count);
        uint head = cursor->Head;
        int kept = 0, next = 0;
        while (next < whole.Length && cursor->Conflict.IsNone && !state.IsCancelled)
        {
            list->First = first + next;
            next += list->Count = Math.Min(PieceLength, whole.Length - next);
            do
            {
                (cursor->Head, cursor->Pause) = (head, head + 1);
            }
            while (!TryRun(cursor));
            Unchecked.Span(list->First, list->Count).CopyTo(whole[kept..]);
            kept += list->Count;
        }

        whole[next..].CopyTo(whole[kept..]);
        list->First = first;
        list->Count = kept + whole.Length - next;
        if (next < whole.Length && cursor->Conflict.IsNone)
            cursor->Head = head;
    }

    /// <summary>
    /// The hot loop. It makes no call and keeps all but its innermost state behind one pointer, so that the JIT spills
    /// nothing. For that reason it returns when a watch list is full or a clause must be rotated, and is called again
    /// on the same literal.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Run(Cursor* cursor, sbyte* values)
    {
        long* read, write, end;
        do
        {
            nuint head = cursor->Head++;
            nuint falsified = cursor->Trail[head] ^ 1;
            WatchLists.Header* list = cursor->Lists + falsified;
            if (head + 1 < cursor->Count)
                Unchecked.Prefetch(cursor->Lists[cursor->Trail[head + 1] ^ 1].First);
            cursor->List = list;
            cursor->Falsified = (uint)falsified;
            cursor->Ticks += 1 + ((uint)list->Count >> 4);
            read = write = (long*)list->First;
            end = read + (uint)list->Count;
            for (; read != end; read++)
            {
                long watch = *read;
                *write = watch;
                write++;
                nuint other = (uint)watch;
                if (values[other] > 0)
                    continue;

                if (watch < 0)
                {
                    if (values[other] == 0)
                    {
                        Assign(cursor, values, other, watch ^ (long)other ^ cursor->Falsified);
                        continue;
                    }

                    cursor->Conflict = new Watch(watch).Clause;
                    goto Stop;
                }

                // The next watch's clause, if it has one to read. A slab has a spare watch after its last list.
                Unchecked.Prefetch(cursor->Words + new Watch(read[1]).Clause.Offset);

                // The header is clause[0] and clause[1]; the watched literals follow.
                watch >>= 32;
                uint* clause = (uint*)cursor->Words + watch;
                cursor->Ticks++;
                other = clause[2] ^ clause[3] ^ cursor->Falsified;
                if (values[other] > 0)
                {
                    ((uint*)write)[-2] = (uint)other;
                    continue;
                }

                nuint place = new Clause((int*)clause).SearchStart;
                do
                {
                    if (values[clause[place + 4]] >= 0)
                        goto Replace;
                }
                while (++place + 2 != clause[0]);

                for (place = 0; place != new Clause((int*)clause).SearchStart; place++)
                {
                    if (values[clause[place + 4]] >= 0)
                        goto Replace;
                }

                if ((int)watch == cursor->Ignored.Offset)
                    continue;
                if (values[other] < 0)
                {
                    cursor->Conflict = new ClauseRef((int)watch);
                    goto Stop;
                }

                cursor->Ticks++;
                Assign(cursor, values, other, watch << 32);
                continue;

            Replace:
                uint replacement = clause[place + 4];
                WatchLists.Header* target = cursor->Lists + replacement;
                if (target->Count == target->Capacity)
                {
                    cursor->Full = new Literal((int)replacement);
                    goto Stop;
                }

                if (place > ushort.MaxValue)
                {
                    cursor->Long = new ClauseRef((int)watch);
                    cursor->FarPlace = (int)place;
                    goto Stop;
                }

                new Clause((int*)clause).SearchStart = (ushort)place;
                clause[2] = (uint)other;
                clause[3] = replacement;
                clause[place + 4] = cursor->Falsified;
                ((long*)target->First)[(uint)target->Count] = (watch << 32) | (long)other;
                target->Count++;
                cursor->Ticks++;
                write--;
            }

            cursor->List->Count -= (int)((nuint)((byte*)end - (byte*)write) >> 3);
        }
        while (cursor->Head < cursor->Count && cursor->Head != cursor->Pause);
        return;

    Stop:
        for (read++; read != end; read++, write++)
            *write = *read;
        cursor->List->Count -= (int)((nuint)((byte*)end - (byte*)write) >> 3);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Assign(Cursor* cursor, sbyte* values, nuint literal, long reason)
    {
        Debug.Assert(values[literal] == 0);
        values[literal] = 1;
        values[literal ^ 1] = -1;
        uint position = cursor->Count;
        cursor->Count = position + 1;
        cursor->Trail[position] = (uint)literal;
        AssignmentInfo* assignment = cursor->Assignments + (literal >> 1);
        assignment->Level = cursor->Level;
        assignment->Position = (int)position;
        assignment->Reason = new Watch(reason);
        Unchecked.Prefetch(cursor->Lists + (literal ^ 1));
    }

    private struct Cursor
    {
        public int* Words;
        public WatchLists.Header* Lists;
        public WatchLists.Header* List;
        public AssignmentInfo* Assignments;
        public uint* Trail;
        public long Ticks;
        public uint Count;
        public uint Head;
        public uint Pause;
        public uint Falsified;
        public int Level;
        public ClauseRef Ignored;
        public ClauseRef Conflict;
        public Literal Full;
        public ClauseRef Long;
        public int FarPlace;
    }
}
