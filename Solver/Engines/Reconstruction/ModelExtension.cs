using System.Runtime.InteropServices;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Engines.Reconstruction;

/// <summary>
/// The clauses of removed variables, oldest first, each with the removed variable's literal in front. Going through
/// them backwards and making that literal true where a clause is false turns a model of the rest into one of all.
/// </summary>
/// <param name="memory">Is charged as it grows, until <see cref="Discharge"/>.</param>
internal sealed class ModelExtension(MemoryBudget? memory = null)
{
    private readonly List<Literal> _literals = [];
    private readonly List<int> _ends = [];

    // Up to the last clause that has an id, so empty without a proof.
    private readonly List<long> _ids = [];
    private MemoryBudget? _memory = memory;
    private long _charged;

    public int Count => _ends.Count;

    public long Bytes =>
        (sizeof(int) * ((long)_literals.Capacity + _ends.Capacity)) + (sizeof(long) * (long)_ids.Capacity);

    public ReadOnlySpan<Literal> this[int index] =>
        CollectionsMarshal.AsSpan(_literals)[(index == 0 ? 0 : _ends[index - 1]).._ends[index]];

    public long IdOf(int index) => index < _ids.Count ? _ids[index] : 0;

    public void Add(ReadOnlySpan<Literal> clause, long id)
    {
        foreach (Literal literal in clause)
            _literals.Add(literal);
        while (id != 0 && _ids.Count <= Count)
            _ids.Add(_ids.Count == Count ? id : 0);
        _ends.Add(_literals.Count);
        if (_memory is not null && Bytes > _charged)
        {
            _memory.Take(Bytes - _charged);
            _charged = Bytes;
        }
    }

    /// <summary>Gives back what it was charged. Whoever keeps it after that answers for its memory.</summary>
    public void Discharge()
    {
        _memory?.Release(_charged);
        _memory = null;
    }

    public void Extend(Span<bool> model)
    {
        for (int index = Count - 1; index >= 0; index--)
        {
            ReadOnlySpan<Literal> clause = this[index];
            if (!ClauseSet.IsSatisfied(clause, model))
                model[clause[0].Variable.Index] = !clause[0].IsNegative;
        }
    }

    /// <summary>Visits the clauses oldest first, and forgets each for which <paramref name="take"/> is true.</summary>
    public void TakeOut(Func<ReadOnlySpan<Literal>, long, bool> take)
    {
        Span<Literal> literals = CollectionsMarshal.AsSpan(_literals);
        int kept = 0, keptEnd = 0;
        for (int index = 0, start = 0; index < Count; index++)
        {
            Span<Literal> clause = literals[start.._ends[index]];
            start = _ends[index];
            if (take(clause, IdOf(index)))
                continue;

            clause.CopyTo(literals[keptEnd..]);
            keptEnd += clause.Length;
            if (kept < _ids.Count)
                _ids[kept] = IdOf(index);
            _ends[kept++] = keptEnd;
        }

        CollectionsMarshal.SetCount(_literals, keptEnd);
        CollectionsMarshal.SetCount(_ends, kept);
        CollectionsMarshal.SetCount(_ids, Math.Min(kept, _ids.Count));
    }
}
