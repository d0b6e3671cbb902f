using SatCluster.Grains.Interfaces.Monitoring;
using SatCluster.Solver.Parallelism.Protocol;

namespace SatCluster.Grains.Monitoring.Stories;

/// <summary>
/// What each worker of a job has spent its time on. A stint takes in what follows it until it is as long as the grain,
/// and the grain doubles whenever there are too many stints. So the size is bounded, and the sums stay exact.
/// </summary>
internal sealed class Timeline(WorkerLane[] earlier)
{
    public const int MostLanes = 64;
    public const int MostStints = 2048;
    public const int MostStintsPerLane = 256;

    private readonly List<Lane> _lanes =
        [.. earlier.Select(lane => new Lane(lane.Number, lane.Silo) { Stints = [.. lane.Stints] })];

    private readonly Dictionary<int, Lane> _present = [];
    private int _joined = earlier is [.., var last] ? last.Number + 1 : 0;
    private double _grain = 0.01;

    private int AllStints => _lanes.Sum(lane => lane.Stints.Count);

    public void Join(int worker, string silo, double now)
    {
        var lane = new Lane(_joined++, silo) { Since = now };
        if (_lanes.Count == MostLanes && _lanes.FindIndex(other => !_present.ContainsValue(other)) is >= 0 and int gone)
            _lanes.RemoveAt(gone);
        if (_lanes.Count < MostLanes)
            _lanes.Add(_present[worker] = lane);
    }

    /// <summary>The worker turns to another kind of work, having closed so many cubes since its last turn.</summary>
    public void Turn(int worker, LeaseKind kind, double now, long cubes = 0)
    {
        if (!_present.TryGetValue(worker, out Lane? lane))
            return;

        double OnlyFor(LeaseKind work) => lane.Work == work ? now - lane.Since : 0;
        bool hasGrown = Append(
            lane.Stints, new Stint(lane.Since, now, OnlyFor(LeaseKind.Whole), OnlyFor(LeaseKind.Cube), cubes));
        (lane.Work, lane.Since) = (kind, now);
        while (hasGrown && (lane.Stints.Count > MostStintsPerLane || AllStints > MostStints))
            Coarsen();
    }

    public void Leave(int worker, double now)
    {
        Turn(worker, LeaseKind.Idle, now);
        _present.Remove(worker);
    }

    public WorkerLane[] Read(double now)
    {
        foreach ((int worker, Lane lane) in _present)
            Turn(worker, lane.Work, now);
        return [.. _lanes.Select(lane => new WorkerLane(lane.Number, lane.Silo, [.. lane.Stints]))];
    }

    /// <summary>Whether it became a stint of its own.</summary>
    private bool Append(List<Stint> stints, Stint next)
    {
        if (stints is not [.., var last] || (last.End - last.Start >= _grain && next.End > next.Start))
        {
            stints.Add(next);
            return true;
        }

        stints[^1] = new Stint(
            last.Start, next.End, last.OnWhole + next.OnWhole, last.OnCubes + next.OnCubes, last.Cubes + next.Cubes);
        return false;
    }

    private void Coarsen()
    {
        _grain *= 2;
        foreach (Lane lane in _lanes)
        {
            List<Stint> fine = lane.Stints;
            lane.Stints = [];
            fine.ForEach(stint => Append(lane.Stints, stint));
        }
    }

    private sealed class Lane(int number, string silo)
    {
        public int Number => number;

        public string Silo => silo;

        public List<Stint> Stints { get; set; } = [];

        public LeaseKind Work { get; set; }

        public double Since { get; set; }
    }
}
