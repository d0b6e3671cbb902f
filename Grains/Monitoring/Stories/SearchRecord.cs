using SatCluster.Grains.Interfaces.Monitoring;
using SatCluster.Grains.Monitoring.Telemetry;
using SatCluster.Solver.Parallelism.Cubes;
using SatCluster.Solver.Parallelism.Hosting;
using SatCluster.Solver.Parallelism.Protocol;

namespace SatCluster.Grains.Monitoring.Stories;

/// <summary>Follows a search from its home: who works on what, how its totals grow, and its cube tree.</summary>
internal sealed class SearchRecord
{
    private readonly Search _search;
    private readonly Chronicle _chronicle;
    private readonly SiloMetrics _metrics;
    private readonly CubeSpans _spans;
    private readonly Timeline _timeline;
    private readonly SampleTrail _samples;
    private readonly SearchSample _before;
    private readonly Dictionary<int, (string Silo, double Since)> _workers = [];
    private long _sharedLiterals;
    private JobStory? _final;

    public SearchRecord(Search search, Chronicle chronicle, JobTrace trace, SiloMetrics metrics)
    {
        (_search, _chronicle, _metrics) = (search, chronicle, metrics);
        _spans = new CubeSpans(trace);
        _timeline = new Timeline(chronicle.Earlier.Workers);
        _samples = new SampleTrail(chronicle.Earlier.Samples);
        _before = chronicle.Earlier.Samples.LastOrDefault();
        search.Coordinator.LeaseEnded = NoteEnd;
        Beat();
    }

    public void NoteJoined(int worker, SiloAddress silo)
    {
        _workers[worker] = (silo.ToParsableString(), _chronicle.Now);
        _timeline.Join(worker, silo.ToParsableString(), _chronicle.Now);
    }

    public void NoteLeft(int worker)
    {
        _workers.Remove(worker);
        _timeline.Leave(worker, _chronicle.Now);
    }

    public void NoteLease(Lease lease)
    {
        // A recall repeats its lease.
        if (!lease.IsRecall)
            _workers[lease.Worker] = _workers[lease.Worker] with { Since = _chronicle.Now };
        _timeline.Turn(lease.Worker, lease.Kind, _chronicle.Now);
    }

    public void NoteRound(int literals)
    {
        _sharedLiterals += literals;
        _metrics.SharedLiterals.Add(literals);
    }

    public void Beat() => _samples.Add(Sample());

    /// <summary>After this it no longer calls the coordinator.</summary>
    public void End() => _final = Tell(isLive: false);

    /// <inheritdoc cref="Chronicle.Tell"/>
    public JobStory Tell(bool isLive) => _final ?? new JobStory
    {
        Tree = TreeViews.Of(_search.Coordinator.Sketch(), _chronicle.Names, _chronicle.Earlier.Tree, isLive),
        Workers = _timeline.Read(_chronicle.Now),
        Samples = _samples.ReadUpTo(Sample()),
        OpenCubes = _search.Coordinator.Progress.Open,
    };

    private SearchSample Sample()
    {
        (CubeProgress cubes, Effort effort) = (_search.Coordinator.Progress, _search.Site.Effort);
        return new SearchSample(
            _chronicle.Now,
            cubes.Closed,
            cubes.ClosedShare,
            _before.Conflicts + effort.Statistics.Conflicts,
            _before.SharedClauses + WorkMeter.SharedIn(effort),
            _before.LiteralsBetweenSilos + _sharedLiterals);
    }

    private void NoteEnd(LeaseEnd end)
    {
        double now = _chronicle.Now;
        _timeline.Turn(end.Lease.Worker, LeaseKind.Idle, now, end.Cubes);
        if (end.Lease.Kind != LeaseKind.Cube || !_workers.TryGetValue(end.Lease.Worker, out var worker))
            return;

        _metrics.Lease.Record(now - worker.Since);
        _spans.Offer(end, worker.Silo, now - worker.Since);
    }
}
