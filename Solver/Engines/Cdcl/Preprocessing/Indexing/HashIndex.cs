using System.Numerics;
using System.Runtime.CompilerServices;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Engines.Cdcl.Preprocessing.Indexing;

/// <summary>
/// Maps 64-bit hashes to positive numbers, by open addressing. It keeps half of each hash, so callers must not rely on
/// a match without a check of their own.
/// </summary>
internal sealed class HashIndex(NativeHeap heap)
{
    // Most look-ups miss. Four bits for each slot tell nearly all of those, from a sixteenth of the memory.
    private readonly NativeList<ulong> _present = new(heap);
    private NativeList<(uint Key, int Value)> _slots = new(heap);
    private NativeList<(uint Key, int Value)> _old = new(heap);
    private int _count;

    /// <summary>Scatters a number's bits. Sums of these hash sets, in any order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Mix(int number)
    {
        ulong bits = ((ulong)number + 1) * 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 32)) * 0xD6E8FEB86659FD93;
        return bits ^ (bits >> 29);
    }

    public void Reset(int expected)
    {
        _slots.Reset((int)BitOperations.RoundUpToPowerOf2((uint)(2 * expected) + 16));
        _present.Reset(_slots.Count / 16);
        _count = 0;
    }

    /// <summary>The value last set for the hash, or 0.</summary>
    public int Get(ulong hash) => (WordOf((uint)(hash >> 32)) & (1UL << (int)(hash >> 32))) == 0
        ? 0
        : SlotOf((uint)(hash >> 32)).Value;

    public void Set(ulong hash, int value)
    {
        if (2 * _count >= _slots.Count)
            Grow();
        ref (uint Key, int Value) slot = ref SlotOf((uint)(hash >> 32));
        _count += slot.Value == 0 ? 1 : 0;
        slot = ((uint)(hash >> 32), value);
        MarkPresent(slot.Key);
    }

    public void Release()
    {
        _slots.Release();
        _old.Release();
        _present.Release();
    }

    private ref ulong WordOf(uint key) => ref _present[(int)(key >> 6) & (_present.Count - 1)];

    private void MarkPresent(uint key) => WordOf(key) |= 1UL << (int)key;

    private ref (uint Key, int Value) SlotOf(uint key)
    {
        int mask = _slots.Count - 1, place = (int)key & mask;
        while (_slots[place].Value != 0 && _slots[place].Key != key)
            place = (place + 1) & mask;
        return ref _slots[place];
    }

    private void Grow()
    {
        (_slots, _old) = (_old, _slots);
        _slots.Reset(2 * _old.Count);
        _present.Reset(_slots.Count / 16);
        foreach ((uint Key, int Value) slot in _old)
        {
            if (slot.Value == 0)
                continue;
            SlotOf(slot.Key) = slot;
            MarkPresent(slot.Key);
        }
    }
}
