using System.Diagnostics;
using System.Diagnostics.Metrics;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Interfaces.Monitoring;

namespace SatCluster.Grains.Monitoring.Telemetry;

/// <summary>
/// What a silo counts, for its metrics and for the monitor. It outlives the silo's rejoining. Totals are observed and
/// not pushed, so each series exists from the start and its first rise shows in a rate. No label holds a user's text.
/// </summary>
internal sealed class SiloMetrics : IDisposable
{
    private static readonly InstrumentAdvice<double> Seconds = new()
    {
        HistogramBucketBoundaries = [0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100, 300, 1e3, 3e3, 1e4, 1e5],
    };

    private readonly Meter _meter = new(Spans.Scope);
    private readonly long _start = Stopwatch.GetTimestamp();
    private readonly Dictionary<JobStatus, Total> _ended = new()
    {
        [JobStatus.Sat] = new(),
        [JobStatus.Unsat] = new(),
        [JobStatus.Unknown] = new(),
        [JobStatus.Error] = new(),
    };

    private readonly Histogram<double> _duration;

    public SiloMetrics()
    {
        Submitted = Count("jobs.submitted", "{job}", "Submissions that this silo acknowledged");
        Requeued = Count("jobs.requeued", "{job}", "Runs that this silo suspended and queued again");
        Cubes = Count("cubes.closed", "{cube}", "Cubes closed in the jobs whose home is this silo");
        Ticks = Count("search.ticks", "{tick}", "The effort of this silo's workers");
        Conflicts = Count("search.conflicts", "{conflict}", "Conflicts that this silo's workers met");
        SharedClauses = Count("sharing.clauses", "{clause}", "Clauses that this silo's workers took from others");
        SharedLiterals = Count("sharing.literals", "{literal}", "Literals in the rounds that this silo started");
        Stalls = Count("workers.stalled", "{stall}", "Times that a job's workers on this silo were given up as stuck");
        LostSilos = Count("silos.lost", "{silo}", "Silos that were lost with jobs, as seen by a scheduler here");
        _duration = Time("jobs.duration", "The running time of the jobs that this silo ended");
        Wait = Time("jobs.wait", "The time from a job's submission to its first run");
        Lease = Time("cubes.lease.duration", "The time for which a worker held a cube");
        _meter.CreateObservableCounter(
            "satcluster.jobs.ended",
            () => _ended.Select(each => new Measurement<long>(each.Value.Value, Label("status", NameOf(each.Key)))),
            "{job}",
            "Jobs that this silo ended");

        Gauge("jobs.queued", "{job}", "Jobs that wait, in the whole cluster", now => now.Backlog.Queued);
        Gauge("jobs.running", "{job}", "Jobs that run, in the whole cluster", now => now.Backlog.Running);
        Gauge("jobs.queue.age", "s", "The age of the oldest job that waits", now => now.Backlog.Age.TotalSeconds);
        Gauge("silos.reporting", "{silo}", "Silos that report to the scheduler", now => now.Silos);
        Gauge("workers.offered", "{worker}", "This silo's solving threads", now => now.Silo.Workers);
        Gauge("workers.busy", "{worker}", "Those of this silo's threads that a job has", now => now.Silo.BusyWorkers);
        Gauge("memory.offered", "By", "What this silo offers to jobs", now => now.Silo.Memory);
        Gauge("memory.reserved", "By", "What its jobs hold or are expected to need", now => now.Silo.ReservedMemory);
        Gauge("cubes.open", "{cube}", "Cubes that wait or are leased, in the jobs whose home it is", _ => OpenCubes);
        _meter.CreateObservableGauge(
            "satcluster.silo.ready", () => IsReady() ? 1 : 0, unit: null, "1 while /healthz answers 200");
    }

    public Total Submitted { get; }

    public Total Requeued { get; }

    public Total Cubes { get; }

    public Total Ticks { get; }

    public Total Conflicts { get; }

    public Total SharedClauses { get; }

    public Total SharedLiterals { get; }

    public Total Stalls { get; }

    public Total LostSilos { get; }

    public Histogram<double> Wait { get; }

    public Histogram<double> Lease { get; }

    /// <summary>The latest from the monitor.</summary>
    public Outlook? Outlook { get; set; }

    public long OpenCubes { get; set; }

    public Func<bool> IsReady { get; set; } = () => false;

    public static string NameOf(JobStatus status) => status.ToString().ToLowerInvariant();

    public void NoteEnd(JobStatus status, double seconds)
    {
        _ended[status].Add(1);
        _duration.Record(seconds);
    }

    public Pulse TakePulse() => new(Environment.MachineName, Stopwatch.GetElapsedTime(_start))
    {
        Jobs = _ended.Values.Sum(total => total.Value),
        Cubes = Cubes.Value,
        Conflicts = Conflicts.Value,
        SharedClauses = SharedClauses.Value,
        UsedMemory = Environment.WorkingSet,
    };

    public void Dispose() => _meter.Dispose();

    private static KeyValuePair<string, object?> Label(string key, string value) => new(key, value);

    private Total Count(string name, string unit, string description)
    {
        var total = new Total();
        _meter.CreateObservableCounter($"satcluster.{name}", () => total.Value, unit, description);
        return total;
    }

    private Histogram<double> Time(string name, string description) =>
        _meter.CreateHistogram($"satcluster.{name}", "s", description, tags: null, Seconds);

    /// <summary>It has no value until the monitor has first called.</summary>
    private void Gauge(string name, string unit, string description, Func<Outlook, double> value) =>
        _meter.CreateObservableGauge(
            $"satcluster.{name}",
            IEnumerable<Measurement<double>> () => Outlook is { } now ? [new(value(now))] : [],
            unit,
            description);
}
