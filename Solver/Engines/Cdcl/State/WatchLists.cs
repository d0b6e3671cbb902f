using System.Runtime.CompilerServices;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Engines.Cdcl.State;

/// <summary>
/// A list of watches for each literal. The lists are laid out together, in literal order; one that outgrows its
/// room moves to one that another has left, or to the end of a slab. Slabs never move, so adding to one list leaves
/// the spans of the others valid.
/// </summary>
internal sealed unsafe class WatchLists(VariableSpace space)
{
    private const int RoomyTotal = 1 << 21;

    private readonly LiteralTable<Header> _headers = new(space);
    private readonly List<NativeList<Watch>> _slabs = [new(space.Heap)];

    // For each small capacity, the rooms that lists have left, chained through their first word.
    private readonly nint[] _holes = new nint[64];
    private int _currentSlab;

    public Header* Headers => _headers.Pointer;

    public Span<Watch> this[Literal literal]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            ref Header list = ref _headers[literal];
            return Unchecked.Span(list.First, list.Count);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Literal literal, Watch watch)
    {
        ref Header list = ref _headers[literal];
        if (list.Count == list.Capacity)
            Grow(ref list);
        list.First[(uint)list.Count++] = watch;
    }

    /// <summary>Gives a list more room.</summary>
    public void Grow(Literal literal) => Grow(ref _headers[literal]);

    public void Remove(Literal literal, ClauseRef clause)
    {
        Span<Watch> watches = this[literal];
        int index = 0;
        while (watches[index].Clause != clause)
            index++;
        watches[(index + 1)..].CopyTo(watches[index..]);
        _headers[literal].Count--;
    }

    public void Truncate(Literal literal, int count) => _headers[literal].Count = count;

    /// <summary>Empties every list. <see cref="Expect"/> then counts the watches to come.</summary>
    public void Clear() => _headers.Clear();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Expect(Literal literal) => _headers[literal].Capacity++;

    /// <summary>Gives each list the room that it expects, and some to spare unless memory matters more.</summary>
    public void LayOut()
    {
        long total = 0;
        foreach (ref Header list in _headers.Span)
            total += list.Capacity;

        bool roomy = total < RoomyTotal;
        foreach (NativeList<Watch> overflow in _slabs)
        {
            if (overflow != _slabs[0] && !roomy)
                overflow.Release();
            overflow.Clear();
        }

        _currentSlab = 0;
        Array.Clear(_holes);
        _slabs[0].Reserve(1 + (roomy ? (3 * total) + (8L * space.Count) : total + (2L * space.Count)));
        Watch* next = _slabs[0].Pointer;
        foreach (ref Header list in _headers.Span)
        {
            list.First = next;
            list.Capacity += roomy ? (list.Capacity / 2) + 2 : 1;
            next += list.Capacity;
        }

        _slabs[0].Resize(next - _slabs[0].Pointer);
    }

    /// <summary>Frees the lists until the next <see cref="LayOut"/>.</summary>
    public void Release()
    {
        Clear();
        foreach (NativeList<Watch> slab in _slabs)
            slab.Release();
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Grow(ref Header list)
    {
        int capacity = list.Capacity + (list.Capacity / 2) + 2;
        Watch* moved = Allocate(capacity);
        Unchecked.Span(list.First, list.Count).CopyTo(Unchecked.Span(moved, capacity));
        if (list.Capacity > 0 && list.Capacity < _holes.Length)
            (*(nint*)list.First, _holes[list.Capacity]) = (_holes[list.Capacity], (nint)list.First);
        list.First = moved;
        list.Capacity = capacity;
    }

    private Watch* Allocate(int capacity)
    {
        if (capacity < _holes.Length && _holes[capacity] is not 0 and nint hole)
        {
            _holes[capacity] = *(nint*)hole;
            return (Watch*)hole;
        }

        NativeList<Watch> slab = _slabs[_currentSlab];
        if (slab.Capacity - slab.Count <= capacity)
        {
            if (++_currentSlab == _slabs.Count)
                _slabs.Add(new NativeList<Watch>(space.Heap));
            slab = _slabs[_currentSlab];
            slab.Reserve(Math.Max(4L * capacity, (_slabs[0].Capacity / 4) + 1024));
        }

        slab.Resize(slab.Count + capacity);
        return slab.Pointer + slab.Count - capacity;
    }

    internal struct Header
    {
        public Watch* First;
        public int Count;
        public int Capacity;
    }
}
