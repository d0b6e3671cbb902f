using SatCluster.Solver.Parallelism.Cubes;

namespace SatCluster.Solver.Parallelism.Coordinating;

/// <summary>The slots that hold a cube, by their cube and by its size.</summary>
internal sealed class CubeHolders
{
    private static readonly Comparer<WorkerSlot> LargestFirst = Comparer<WorkerSlot>.Create((first, second) =>
        first.Cube!.Share != second.Cube!.Share
            ? second.Cube.Share.CompareTo(first.Cube.Share)
            : first.Worker.CompareTo(second.Worker));

    private readonly Dictionary<CubeNode, WorkerSlot> _byCube = [];
    private readonly SortedSet<WorkerSlot> _chosen = new(LargestFirst);
    private readonly SortedSet<WorkerSlot> _others = new(LargestFirst);

    public IEnumerable<CubeNode> Cubes => _byCube.Keys;

    /// <summary>The slot must keep its cube until it is removed.</summary>
    public void Add(WorkerSlot slot)
    {
        _byCube.Add(slot.Cube!, slot);
        _others.Add(slot);
    }

    /// <summary>Returns the cube's holder, if it had one.</summary>
    public WorkerSlot? Remove(CubeNode cube)
    {
        if (_byCube.Remove(cube, out WorkerSlot? slot) && !_others.Remove(slot))
            _chosen.Remove(slot);
        return slot;
    }

    /// <summary>Chooses the holders of the largest cubes, and returns those that the last call had not.</summary>
    public List<WorkerSlot> ChooseLargest(int count)
    {
        List<WorkerSlot> fresh = [];
        while (_chosen.Count > count)
            Move(_chosen.Max!, _chosen, _others);
        while (count > 0 && _others.Min is { } next
            && (_chosen.Count < count || LargestFirst.Compare(next, _chosen.Max) < 0))
        {
            if (_chosen.Count == count)
                Move(_chosen.Max!, _chosen, _others);
            Move(next, _others, _chosen);
            fresh.Add(next);
        }

        return fresh;
    }

    private static void Move(WorkerSlot slot, SortedSet<WorkerSlot> from, SortedSet<WorkerSlot> to)
    {
        from.Remove(slot);
        to.Add(slot);
    }
}
