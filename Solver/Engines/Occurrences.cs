using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Engines;

/// <summary>A clause that holds some literal.</summary>
/// <param name="Clause">The clause's index.</param>
/// <param name="Other">Its other literal if it has exactly two, which saves a visit to it; otherwise none.</param>
internal readonly record struct Occurrence(int Clause, Literal Other)
{
    public bool IsBinary => Other.Code >= 0;
}

/// <summary>For each literal, the clauses that hold it, in one flat array.</summary>
internal sealed class Occurrences
{
    // How many clauses ahead the tables are prefetched. A large formula outgrows the caches.
    private const int Lead = 12;

    private readonly int[] _starts;
    private readonly Occurrence[] _entries;

    public Occurrences(ClauseSet clauses, TickMeter meter)
    {
        Clauses = clauses;
        int[] starts = _starts = HugePages.NewArray<int>((2 * clauses.VariableCount) + 1);
        for (int index = 0; index < clauses.Count; index++)
        {
            meter.Spend();
            foreach (Literal literal in index + Lead < clauses.Count ? clauses[index + Lead] : [])
                PrefetchStart(literal);
            foreach (Literal literal in clauses[index])
                starts[literal.Code]++;
        }

        // Each list is filled from its end, which leaves its start behind.
        for (int code = 1; code < starts.Length; code++)
            starts[code] += starts[code - 1];

        Occurrence[] entries = _entries = HugePages.NewArray<Occurrence>(clauses.LiteralCount, meter.Cancellation);
        for (int index = clauses.Count - 1; index >= 0; index--)
        {
            ReadOnlySpan<Literal> clause = clauses[index];
            meter.Spend(clause.Length);
            foreach (Literal literal in index < 2 * Lead ? [] : clauses[index - (2 * Lead)])
                PrefetchStart(literal);
            foreach (Literal literal in index < Lead ? [] : clauses[index - Lead])
                PrefetchList(literal);
            for (int at = 0; at < clause.Length; at++)
            {
                Literal other = clause.Length == 2 ? clause[1 - at] : Literal.None;
                entries[--starts[clause[at].Code]] = new Occurrence(index, other);
            }
        }
    }

    public ClauseSet Clauses { get; }

    public ReadOnlySpan<Occurrence> this[Literal literal] =>
        new(_entries, _starts[literal.Code], _starts[literal.Code + 1] - _starts[literal.Code]);

    /// <summary>
    /// For a caller that goes through the variables in order: prefetches the lists and the rows of a per-literal table
    /// that the next few will lead to. It takes a fixed number of entries, because a loop over lists would mispredict.
    /// </summary>
    public void PrefetchAhead<T>(Variable current, T[] table)
        where T : unmanaged
    {
        const int Width = 4;
        int near = _starts[current.Positive.Code] + Lead, far = near + Lead + Lead;
        if (far + Width > _entries.Length)
            return;

        for (int offset = 0; offset < Width; offset++)
        {
            Unchecked.Prefetch(table, _entries[far + offset].Other.Code);
            PrefetchStart(~_entries[far + offset].Other);
            PrefetchList(new Literal(Math.Max(0, (~_entries[near + offset].Other).Code)));
        }
    }

    private void PrefetchStart(Literal literal) => Unchecked.Prefetch(_starts, literal.Code);

    private void PrefetchList(Literal literal) => Unchecked.Prefetch(_entries, _starts[literal.Code]);
}
