using System.Numerics;
using System.Runtime.CompilerServices;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Preprocessing;

/// <summary>
/// Maps 64-bit hashes to positive numbers, by open addressing. It keeps half of each hash, so callers must not rely on
/// a match without a check of their own.
/// </summary>
internal sealed class HashIndex(NativeHeap heap)
{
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
        _count = 0;
    }

    /// <summary>The value last set for the hash, or 0.</summary>
    public int Get(ulong hash) => SlotOf((uint)(hash >> 32)).Value;

    public void Set(ulong hash, int value)
    {
        if (2 * _count >= _slots.Count)
            Grow();
        ref (uint Key, int Value) slot = ref SlotOf((uint)(hash >> 32));
        _count += slot.Value == 0 ? 1 : 0;
        slot = ((uint)(hash >> 32), value);
    }

    public void Release()
    {
        _slots.Release();
        _old.Release();
    }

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
        foreach ((uint Key, int Value) slot in _old)
        {
            if (slot.Value != 0)
                SlotOf(slot.Key) = slot;
        }
    }
}
