using System.Numerics;
using System.Runtime.CompilerServices;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Proofs.Checking.RealTime;

/// <summary>
/// The clauses that have passed a checker and may still be cited, by id. An id is a signature, and so its own hash.
/// </summary>
/// <param name="heap">Holds the table.</param>
/// <param name="firstPrivate">The first literal code beyond the formula's.</param>
internal sealed class LemmaTable(NativeHeap heap, int firstPrivate)
{
    // A clause is this header and then its literals. Its place is that of its first literal, and so never 0.
    private const int HeaderSize = 3;
    private const int LowIdField = 3;
    private const int HighIdField = 2;
    private const int SizeField = 1;
    private const int KeptMark = int.MinValue;

    // So sparse that nearly every search ends at its first slot.
    private const int SlotsPerClause = 4;
    private const int FewestSlots = 64;

    private readonly NativeList<int> _words = new(heap);
    private readonly NativeList<int> _slots = new(heap);
    private readonly NativeList<int> _privateCounts = new(heap);
    private int _count;

    public int Words => _words.Count;

    /// <summary>How many clauses hold this literal of a private variable.</summary>
    public int CountWith(int literal) =>
        literal - firstPrivate < _privateCounts.Count ? _privateCounts.Span[literal - firstPrivate] : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryFind(long id, out ReadOnlySpan<int> literals)
    {
        int place = PlaceOf(id);
        literals = place == 0 ? default : _words.Span.Slice(place, _words.Span[place - SizeField]);
        return place != 0;
    }

    /// <summary>Fetches the clauses side by side, where following hints would wait for each in turn.</summary>
    public unsafe void Prefetch(ReadOnlySpan<long> ids)
    {
        Span<int> slots = _slots.Span;
        int* headers = _words.Pointer - HeaderSize;
        foreach (long id in slots.IsEmpty ? [] : ids)
            Unchecked.Prefetch(headers + slots[(int)(id >> 2) & (slots.Length - 1)]);
    }

    /// <summary>No clause has the id yet.</summary>
    public void Add(long id, ReadOnlySpan<int> literals)
    {
        _words.AddRange([(int)id, (int)(id >> 32), literals.Length]);
        _words.AddRange(literals);
        if (++_count > _slots.Count / SlotsPerClause)
            IndexAll();
        else
            Index(_words.Count - literals.Length);
    }

    /// <summary>Drops every clause that no holder names.</summary>
    public void KeepOnly(List<IClauseHolder> holders)
    {
        foreach (IClauseHolder holder in holders)
            holder.ListIds(Mark);

        Span<int> words = _words.Span;
        int end = 0;
        _count = 0;
        for (int start = 0, length; start < words.Length; start += length)
        {
            ref int size = ref words[start + HeaderSize - SizeField];
            length = HeaderSize + (size & ~KeptMark);
            if (size >= 0)
                continue;

            size &= ~KeptMark;
            words.Slice(start, length).CopyTo(words[end..]);
            end += length;
            _count++;
        }

        _words.Resize(end);
        IndexAll();
    }

    private void Mark(long id)
    {
        if (Premises.IsSignature(id) && PlaceOf(id) is not 0 and int place)
            _words.Span[place - SizeField] |= KeptMark;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int PlaceOf(long id)
    {
        Span<int> slots = _slots.Span, words = _words.Span;
        int mask = slots.Length - 1;
        for (int slot = (int)(id >> 2) & mask; (uint)slot < (uint)slots.Length; slot = (slot + 1) & mask)
        {
            int place = slots[slot];
            if (place == 0 || (words[place - LowIdField] == (int)id && words[place - HighIdField] == (int)(id >> 32)))
                return place;
        }

        return 0;
    }

    private void IndexAll()
    {
        uint wanted = (uint)Math.Clamp((_count + 1L) * SlotsPerClause, FewestSlots, 1 << 30);
        _slots.Reset((int)BitOperations.RoundUpToPowerOf2(wanted));
        _privateCounts.Span.Clear();
        for (int place = HeaderSize; place <= _words.Count; place += HeaderSize + _words.Span[place - SizeField])
            Index(place);
    }

    private void Index(int place)
    {
        Span<int> slots = _slots.Span, words = _words.Span;
        int slot = (words[place - LowIdField] >>> 2) & (slots.Length - 1);
        while (slots[slot] != 0)
            slot = (slot + 1) & (slots.Length - 1);
        slots[slot] = place;

        foreach (int literal in words.Slice(place, words[place - SizeField]))
        {
            if (literal < firstPrivate)
                continue;
            _privateCounts.Resize(Math.Max(_privateCounts.Count, literal - firstPrivate + 1));
            _privateCounts.Span[literal - firstPrivate]++;
        }
    }
}
