using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Solver.Published.LiteralRemoval;

/// <summary>
/// Clauses that lose literals and keep their order. Each literal lists the open clauses that have it, with two of their
/// other literals in place, so that propagation seldom looks at a clause itself.
/// </summary>
/// <param name="largest">No contents will have more variables, clauses or literals.</param>
/// <param name="run">Pays for the memory and the time.</param>
internal sealed class ExactPurlClauses(ClauseSet largest, ProcedureRun run)
{
    private readonly Literal[] _literals = run.NewArray<Literal>(largest.LiteralCount);
    private readonly int[] _entryOfSlot = run.NewArray<int>(largest.LiteralCount);
    private readonly Extent[] _clauses = run.NewArray<Extent>(largest.Count);
    private readonly Premise[] _premises = run.NewArray<Premise>(largest.Count);
    private readonly Extent[] _lists = run.NewArray<Extent>(2 * largest.VariableCount);
    private readonly Entry[] _entries = run.NewArray<Entry>(largest.LiteralCount);
    private int _slots;

    /// <summary>A literal beyond the formula's that is always false. It pads the entries of short clauses.</summary>
    public Literal Falsum { get; } = new(2 * largest.VariableCount);

    public int Count { get; private set; }

    public int OpenCount { get; private set; }

    /// <summary>Changes whenever more might propagate than before.</summary>
    public long Version { get; private set; }

    /// <summary>An open clause's literals; none for a satisfied one.</summary>
    public ReadOnlySpan<Literal> this[int clause] => new(_literals, _clauses[clause].Start, _clauses[clause].Length);

    public ReadOnlySpan<Entry> EntriesOf(Literal literal) =>
        new(_entries, _lists[literal.Code].Start, _lists[literal.Code].Length);

    public ref Premise PremiseOf(int clause) => ref _premises[clause];

    public Literal SatisfierOf(int clause) => _literals[_clauses[clause].Start];

    public void Clear()
    {
        Array.Clear(_lists);
        Count = OpenCount = _slots = 0;
        Version++;
    }

    /// <summary>Adds a clause that is not empty. <see cref="Index"/> must follow the last.</summary>
    public void Add(ReadOnlySpan<Literal> clause, Premise premise)
    {
        _premises[Count] = premise;
        _clauses[Count++] = new Extent { Start = _slots, Length = clause.Length };
        OpenCount++;
        foreach (Literal literal in clause)
        {
            _literals[_slots++] = literal;
            _lists[literal.Code].Length++;
        }
    }

    public void Index()
    {
        int start = 0;
        foreach (ref Extent list in _lists.AsSpan())
            (list.Start, list.Length, start) = (start, 0, start + list.Length);
        for (int clause = 0; clause < Count; clause++)
        {
            for (int slot = _clauses[clause].Start, end = slot + _clauses[clause].Length; slot < end; slot++)
            {
                ref Extent list = ref _lists[_literals[slot].Code];
                _entryOfSlot[slot] = list.Start + list.Length++;
            }

            WriteEntries(clause);
        }
    }

    public void RemoveAt(int clause, int at)
    {
        int slot = _clauses[clause].Start + at;
        int following = --_clauses[clause].Length - at;
        Unlink(slot);
        Array.Copy(_literals, slot + 1, _literals, slot, following);
        Array.Copy(_entryOfSlot, slot + 1, _entryOfSlot, slot, following);
        WriteEntries(clause);
        Version++;
    }

    public void Satisfy(int clause, Literal satisfier)
    {
        ref Extent extent = ref _clauses[clause];
        run.Meter.Spend(extent.Length);
        while (extent.Length > 0)
            Unlink(extent.Start + --extent.Length);
        _literals[extent.Start] = satisfier;
        OpenCount--;
    }

    private void Unlink(int slot)
    {
        ref Extent list = ref _lists[_literals[slot].Code];
        Entry last = _entries[list.Start + --list.Length];
        _entries[_entryOfSlot[slot]] = last;
        _entryOfSlot[last.Slot] = _entryOfSlot[slot];
    }

    private void WriteEntries(int clause)
    {
        ReadOnlySpan<Literal> literals = this[clause];
        int length = literals.Length, start = _clauses[clause].Start;
        run.Meter.Spend(length);
        for (int at = 0; at < length; at++)
        {
            Literal next = length < 2 ? Falsum : literals[at + 1 < length ? at + 1 : 0];
            Literal previous = length < 3 ? Falsum : literals[at > 0 ? at - 1 : length - 1];
            _entries[_entryOfSlot[start + at]] = new Entry(next, previous, length > 3 ? ~clause : clause, start + at);
        }
    }

    /// <param name="First">Another literal of the clause.</param>
    /// <param name="Second">A third.</param>
    /// <param name="Tag">The clause's index, complemented if it has yet more literals.</param>
    /// <param name="Slot">Where the listing literal lies.</param>
    public readonly record struct Entry(Literal First, Literal Second, int Tag, int Slot)
    {
        public int Clause => Tag < 0 ? ~Tag : Tag;
    }

    private struct Extent
    {
        public int Start;
        public int Length;
    }
}
