namespace SatCluster.Solver.Parallelism.Cubes;

/// <summary>
/// The open leaves that nobody holds. A worker goes on with the last that it left, which is next to all it has learned.
/// One that left none takes the largest, and so has a long run of neighbouring cubes to itself.
/// </summary>
internal sealed class WaitingCubes
{
    private const int Nobody = -1;

    private readonly Dictionary<CubeNode, LinkedListNode<Entry>> _entries = [];
    private readonly Dictionary<int, LinkedList<Entry>> _byWorker = [];
    private readonly SortedSet<Entry> _bySize = [];
    private long _added;

    public void Add(CubeNode cube, int leftBy = Nobody)
    {
        if (!_byWorker.TryGetValue(leftBy, out LinkedList<Entry>? left))
            _byWorker[leftBy] = left = [];
        var entry = new Entry(cube, cube.Share, leftBy, _added++);
        _entries.Add(cube, left.AddLast(entry));
        _bySize.Add(entry);
    }

    /// <summary>Does nothing if the cube does not wait.</summary>
    public void Remove(CubeNode cube)
    {
        if (!_entries.Remove(cube, out LinkedListNode<Entry>? node))
            return;

        _bySize.Remove(node.Value);
        if (node.List!.Count == 1)
            _byWorker.Remove(node.Value.LeftBy);
        node.List.Remove(node);
    }

    public CubeNode? TakeFor(int worker)
    {
        if (_entries.Count == 0)
            return null;

        CubeNode cube = (_byWorker.GetValueOrDefault(worker)?.Last!.Value ?? _bySize.Min!).Cube;
        Remove(cube);
        return cube;
    }

    /// <summary>The largest is first, and of equal ones the oldest.</summary>
    private sealed record Entry(CubeNode Cube, double Share, int LeftBy, long Number) : IComparable<Entry>
    {
        public int CompareTo(Entry? other) =>
            Share != other!.Share ? other.Share.CompareTo(Share) : Number.CompareTo(other.Number);
    }
}
