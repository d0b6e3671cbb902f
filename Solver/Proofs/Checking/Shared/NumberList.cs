using System.Runtime.CompilerServices;

namespace SatCluster.Solver.Proofs.Checking.Shared;

/// <summary>A growable array for the checkers' inner loops. Keep it in a field that is not readonly.</summary>
internal struct NumberList<T>()
    where T : unmanaged
{
    public T[] Items { get; private set; } = [];

    public int Count { get; set; }

    public readonly Span<T> Span => Items.AsSpan(0, Count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(T item)
    {
        if (Count == Items.Length)
            Grow(1);
        Items[Count++] = item;
    }

    /// <summary>Room for at least <paramref name="count"/> more items, which raising the count then adds.</summary>
    public Span<T> Reserve(int count)
    {
        if (count > Items.Length - Count)
            Grow(count);
        return Items.AsSpan(Count);
    }

    private void Grow(int count)
    {
        long needed = (long)Count + count;
        if (needed > Array.MaxLength)
            throw new ProofException("Cannot check the proof: it needs a table of more than 2^31 entries.");
        var items = new T[Math.Min(Array.MaxLength, Math.Max(needed, (2L * Count) + 4))];
        Span.CopyTo(items);
        Items = items;
    }
}
