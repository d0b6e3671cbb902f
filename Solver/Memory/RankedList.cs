using System.Runtime.CompilerServices;

namespace SatCluster.Solver.Memory;

/// <summary>
/// Items to sort by a 32-bit rank, lowest first. The sort is stable, and a radix sort where that pays.
/// </summary>
internal sealed unsafe class RankedList(NativeHeap heap)
{
    private const int InsertionLimit = 28;

    private NativeList<ulong> _entries = new(heap);
    private NativeList<ulong> _spare = new(heap);

    public int Count => _entries.Count;

    public int this[int index] => (int)_entries[index];

    public uint RankAt(int index) => (uint)(_entries[index] >> 32);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(uint rank, int item) => _entries.Add(((ulong)rank << 32) | (uint)item);

    public void Clear() => _entries.Clear();

    public void Release()
    {
        _entries.Release();
        _spare.Release();
    }

    public void Sort()
    {
        if (Count <= InsertionLimit)
            SortByInsertion();
        else
            SortByRadix();
    }

    private void SortByInsertion()
    {
        ulong* entries = _entries.Pointer;
        for (nint next = 1, count = Count; next < count; next++)
        {
            ulong entry = entries[next];
            ulong highestOfRank = entry | uint.MaxValue;
            nint place = next;
            for (; place > 0 && entries[place - 1] > highestOfRank; place--)
                entries[place] = entries[place - 1];
            entries[place] = entry;
        }
    }

    [SkipLocalsInit]
    private void SortByRadix()
    {
        nint count = Count;
        _spare.Resize(count);
        ulong lowest = ulong.MaxValue, highest = 0;
        foreach (ulong entry in _entries)
        {
            lowest = Math.Min(lowest, entry);
            highest = Math.Max(highest, entry);
        }

        // Ranks such as time stamps lie close together, so their distance from the lowest has few digits.
        lowest &= ~(ulong)uint.MaxValue;
        uint* starts = stackalloc uint[256];
        for (int shift = 32; shift < 64 && (highest - lowest) >> shift != 0; shift += 8)
        {
            ulong* source = _entries.Pointer, target = _spare.Pointer;
            Unchecked.Span(starts, 256).Clear();
            for (nint index = 0; index < count; index++)
                starts[(byte)((source[index] - lowest) >> shift)]++;

            nint digits = (nint)Math.Min(255, (highest - lowest) >> shift);
            uint total = 0;
            for (nint digit = 0; digit <= digits; digit++)
                (starts[digit], total) = (total, total + starts[digit]);

            for (nint index = 0; index < count; index++)
                target[starts[(byte)((source[index] - lowest) >> shift)]++] = source[index];
            (_entries, _spare) = (_spare, _entries);
        }
    }
}
