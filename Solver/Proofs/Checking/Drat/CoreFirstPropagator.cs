using SatCluster.Solver.Proofs.Checking.Shared;

namespace SatCluster.Solver.Proofs.Checking.Drat;

/// <summary>
/// Unit propagation that prefers core clauses, so that a check draws few new clauses into the core. A clause is
/// watched on its first two literals, and a forced literal comes first in its reason. Core and other clauses have
/// separate lists; a watch whose clause has died or changed sides is dropped when it is next met.
/// </summary>
internal sealed class CoreFirstPropagator(ClauseStore clauses, DratTrail trail, CancellationToken cancellation)
{
    public const int NoConflict = 0;

    private NumberList<Watch>[] _coreWatches = [];
    private NumberList<Watch>[] _otherWatches = [];

    public void Cover(int codeCount)
    {
        int covered = _coreWatches.Length;
        if (codeCount <= covered)
            return;

        int length = Math.Max(codeCount, covered + (covered / 4 * 2));
        Array.Resize(ref _coreWatches, length);
        Array.Resize(ref _otherWatches, length);
        _coreWatches.AsSpan(covered).Fill(new NumberList<Watch>());
        _otherWatches.AsSpan(covered).Fill(new NumberList<Watch>());
        trail.Cover(length);
    }

    /// <summary>Watches a new clause and propagates what it forces. Returns a false clause, if any.</summary>
    public int Introduce(int clause)
    {
        Span<int> literals = clauses.LiteralsOf(clause);
        int open = 0;
        for (int index = 0; index < literals.Length && open < 2; index++)
        {
            if (trail.Values[literals[index]] >= 0)
                (literals[index], literals[open], open) = (literals[open], literals[index], open + 1);
        }

        // A false watch is safe here: the clause goes before any literal that is now false is unassigned.
        Attach(clause);
        if (open == 0)
            return clause;
        if (open > 1 || trail.Values[literals[0]] > 0)
            return NoConflict;

        trail.Assign(literals[0], clause);
        return Propagate(trail.Depth - 1);
    }

    /// <summary>Watches a live clause on the literals that it was last watched on, in the lists of its side.</summary>
    public void Attach(int clause)
    {
        if (clauses.LiteralsOf(clause) is not [int first, int second, ..])
            return;

        NumberList<Watch>[] watches = clauses.StateOf(clause) == ClauseState.Live ? _otherWatches : _coreWatches;
        watches[first].Add(new Watch(second, clause));
        watches[second].Add(new Watch(first, clause));
    }

    /// <summary>Drops all watches of dead clauses, so that attaching one again leaves no duplicate.</summary>
    public void ForgetDead()
    {
        foreach (ref NumberList<Watch> list in _otherWatches.AsSpan())
        {
            cancellation.ThrowIfCancellationRequested();
            Span<Watch> watches = list.Span;
            list.Count = 0;
            foreach (Watch watch in watches)
            {
                if (clauses.StateOf(watch.Clause) == ClauseState.Live)
                    list.Add(watch);
            }
        }
    }

    /// <summary>Propagates the assignment from a position on. Returns a false clause, if any.</summary>
    public int Propagate(int from)
    {
        int coreHead = from;
        int otherHead = from;
        int resume = 0;
        while (otherHead < trail.Depth)
        {
            cancellation.ThrowIfCancellationRequested();
            bool core = coreHead < trail.Depth;
            int falsified = trail[core ? coreHead++ : otherHead] ^ 1;
            int next = core ? 0 : resume;
            int conflict = Visit(falsified, core, ref next);
            if (conflict != NoConflict)
                return conflict;
            if (core)
                continue;

            bool finished = next == _otherWatches[falsified].Count;
            otherHead += finished ? 1 : 0;
            resume = finished ? 0 : next;
        }

        return NoConflict;
    }

    /// <summary>Visits a false literal's watches from an index on; outside the core, up to the first unit.</summary>
    private int Visit(int falsified, bool core, ref int next)
    {
        NumberList<Watch>[] lists = core ? _coreWatches : _otherWatches;
        ClauseState side = core ? ClauseState.Live | ClauseState.Core : ClauseState.Live;
        sbyte[] values = trail.Values;
        Watch[] watches = lists[falsified].Items;
        int count = lists[falsified].Count;
        int index = next;
        int conflict = NoConflict;
        while (index < count)
        {
            if (values[watches[index].Blocker] > 0)
            {
                index++;
                continue;
            }

            int clause = watches[index].Clause;
            if (clauses.StateOf(clause) != side)
            {
                watches[index] = watches[--count];
                continue;
            }

            Span<int> literals = clauses.LiteralsOf(clause);
            int other = literals[0] ^ literals[1] ^ falsified;
            if (values[other] > 0)
            {
                watches[index++] = new Watch(other, clause);
                continue;
            }

            int open = 2;
            while (open < literals.Length && values[literals[open]] < 0)
                open++;
            literals[0] = other;
            if (open < literals.Length)
            {
                int replacement = literals[open];
                literals[1] = replacement;
                literals[open] = falsified;
                lists[replacement].Add(new Watch(other, clause));
                watches[index] = watches[--count];
                continue;
            }

            literals[1] = falsified;
            index++;
            if (values[other] < 0)
            {
                conflict = clause;
                break;
            }

            trail.Assign(other, clause);
            if (!core)
                break;
        }

        lists[falsified].Count = count;
        next = index;
        return conflict;
    }

    /// <summary>While the blocker, a literal of the clause, is true, the clause need not be read.</summary>
    private readonly record struct Watch(int Blocker, int Clause);
}
