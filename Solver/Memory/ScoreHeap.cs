using System.Runtime.CompilerServices;

namespace SatCluster.Solver.Memory;

/// <summary>A binary max-heap over the items 0 to n-1, whose scores may change while they are in it.</summary>
internal sealed unsafe class ScoreHeap(NativeHeap heap)
{
    private const int Absent = 0;

    // The root is at index 1, and scores lie in the entries, so a sift reads siblings from one cache line.
    private readonly NativeList<Entry> _entries = new(heap);
    private readonly NativeList<int> _places = new(heap);

    public bool IsEmpty => _entries.Count <= 1;

    public int Top => _entries[1].Item;

    public void Reset(int items)
    {
        _entries.Reserve(items + 2L);
        _entries.Reset(1, new Entry(double.PositiveInfinity, -1));
        _places.Reset(items, Absent);
    }

    /// <summary>Makes room for more items.</summary>
    public void Extend(int items)
    {
        while (_places.Count < items)
            _places.Add(Absent);
        _entries.Reserve(items + 2L);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Contains(int item) => _places[item] != Absent;

    public void Insert(int item, double score)
    {
        _entries.Add(default);
        SiftUp(_entries.Count - 1, new Entry(score, item));
    }

    /// <summary>Gives a contained item a score no lower than before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Raise(int item, double score) => SiftUp(_places[item], new Entry(score, item));

    /// <summary>Inserts the item, or moves it to where its new score belongs.</summary>
    public void Update(int item, double score)
    {
        if (!Contains(item))
            Insert(item, score);
        else if (score >= _entries[_places[item]].Score)
            Raise(item, score);
        else
            SiftDown(_places[item], new Entry(score, item));
    }

    public int Pop()
    {
        int top = Top;
        _places[top] = Absent;
        Entry last = _entries.Pop();
        if (!IsEmpty)
            SiftDown(1, last);
        return top;
    }

    public void Scale(double factor)
    {
        foreach (ref Entry entry in _entries)
            entry = entry with { Score = entry.Score * factor };
    }

    public void Release()
    {
        _entries.Release();
        _places.Release();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SiftUp(nint place, Entry entry)
    {
        Entry* entries = _entries.Pointer;
        int* places = _places.Pointer;
        for (; entries[place >> 1].Score < entry.Score; place >>= 1)
        {
            entries[place] = entries[place >> 1];
            places[entries[place].Item] = (int)place;
        }

        entries[place] = entry;
        places[entry.Item] = (int)place;
    }

    private void SiftDown(nint place, Entry entry)
    {
        Entry* entries = _entries.Pointer;
        int* places = _places.Pointer;
        nint count = _entries.Count;
        entries[count] = new Entry(double.NegativeInfinity, -1);
        for (nint child = 2 * place; child < count; place = child, child *= 2)
        {
            child += entries[child + 1].Score > entries[child].Score ? 1 : 0;
            if (entries[child].Score <= entry.Score)
                break;
            entries[place] = entries[child];
            places[entries[place].Item] = (int)place;
        }

        entries[place] = entry;
        places[entry.Item] = (int)place;
    }

    private readonly record struct Entry(double Score, int Item);
}
