using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace SatCluster.Solver.Memory;

/// <summary>A list in native memory, with bounds asserted in debug builds only. Growing invalidates spans.</summary>
internal sealed unsafe class NativeList<T>(NativeHeap heap) : NativeItems(heap, sizeof(T))
    where T : unmanaged
{
    public T* Pointer => (T*)Address;

    public Span<T> Span
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Unchecked.Span(Pointer, Count);
    }

    public ref T Last => ref this[Count - 1];

    public ref T this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            Debug.Assert((uint)index < (uint)Count);
            return ref Pointer[(uint)index];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(T item)
    {
        if (Count == Capacity)
            Grow(Count + 1L);
        Pointer[(uint)Count++] = item;
    }

    public void AddRange(ReadOnlySpan<T> items)
    {
        int start = Count;
        Resize(start + (long)items.Length);
        items.CopyTo(Span[start..]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Pop()
    {
        Debug.Assert(Count > 0);
        return Pointer[(uint)--Count];
    }

    public void Clear() => Count = 0;

    /// <summary>Sets the count. New items hold whatever was there before: zero, if nothing was.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Resize(long count)
    {
        Reserve(count);
        Count = (int)count;
    }

    /// <summary>Makes the list <paramref name="count"/> copies of one value.</summary>
    public void Reset(int count, T value = default)
    {
        Resize(count);
        Span.Fill(value);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Reserve(long capacity)
    {
        if (capacity > Capacity)
            Grow(capacity);
    }

    public Span<T>.Enumerator GetEnumerator() => Span.GetEnumerator();
}
