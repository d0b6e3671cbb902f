using System.CommandLine;
using System.Diagnostics;
using SatCluster.Benchmark.Reports;
using SatCluster.Benchmark.Running;
using SatCluster.Grains.Interfaces.Gateway;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;
using SatCluster.Support;
using SatCluster.Support.Postgres;

namespace SatCluster.Benchmark.Figures;

internal sealed class QueueFigure : Figure
{
    private const int Probes = 15;

    private static readonly Formula Endless = new(StructuredClauses.KSat(new Random(1), 1000, 5000));

    private readonly Option<int> _jobs;
    private readonly Option<int> _silos;

    public QueueFigure()
        : base("queue", "A cluster's cost for a job, and its delays in starting and cancelling one")
    {
        _jobs = Declare("--jobs", "Tiny jobs in the smaller batch; the larger has ten times as many", 10_000);
        _silos = Declare("--silos", "Silos of one worker: one on SQLite, or more on PostgreSQL", 1);
    }

    protected override void Measure(ParseResult arguments, Workspace bench) =>
        MeasureAsync(bench, arguments.GetValue(_silos), arguments.GetValue(_jobs)).GetAwaiter().GetResult();

    private static async Task MeasureAsync(Workspace bench, int silos, int jobs)
    {
        using PostgresServer? postgres = silos > 1 ? new PostgresServer() : null;
        using var cluster = new ServedCluster(bench, silos, postgres?.CreateDatabase());
        string store = postgres is null ? "SQLite" : "PostgreSQL";
        Markdown.Paragraph($"Silos: {silos}, on {store}. The first batch warms up.");
        var batches = new List<string[]>();
        foreach (int count in (int[])[jobs, jobs, 10 * jobs])
        {
            double seconds = await RunBatchAsync(bench, cluster, count, seed: batches.Count);
            batches.Add([$"{count}", Markdown.Number(seconds), $"{count / seconds:F0}", $"{cluster.PeakMegabytes:F0}"]);
        }

        Markdown.Table(["jobs", "seconds", "jobs a second", "a silo's peak so far (MB)"], batches);
        List<double> starts = [], cancels = [];
        for (int probe = 0; probe < Probes; probe++)
        {
            starts.Add(await TimeTinyJobAsync(cluster));
            cancels.Add(await TimeCancelAsync(cluster, silos));
        }

        Markdown.Table(
            ["delay", "median (ms)", "longest (ms)"],
            [
                ["from a submission to an idle cluster to its result", $"{starts.Median():F0}", $"{starts.Max():F0}"],
                ["from a cancel until every thread has another job", $"{cancels.Median():F0}", $"{cancels.Max():F0}"],
            ]);
    }

    /// <summary>The formulas all differ, so the store keeps each.</summary>
    private static async Task<double> RunBatchAsync(Workspace bench, ServedCluster cluster, int count, int seed)
    {
        IGatewayGrain gateway = cluster.Gateway;
        var random = new Random(seed);
        var spec = new JobSpec("tiny", new SolveOptions()) { Batch = (await gateway.CreateBatch("tiny", null)).Id };
        Submission[] jobs = await Task.WhenAll(Enumerable.Range(0, count).Select(
            _ => gateway.PrepareAsync(new Formula(StructuredClauses.KSat(random, 20, 85)), spec)));

        long start = Stopwatch.GetTimestamp();
        string[] last = [];
        foreach (Submission[] some in jobs.Chunk(IGatewayGrain.MaxJobs))
            last = await gateway.Submit(some).WaitAsync(bench.Cancellation);
        await cluster.WaitAsync(last[^1]);
        JobCounts ended;
        while ((ended = (await gateway.GetBatch(spec.Batch)).Jobs) is not { Queued: 0, Running: 0 })
            await Task.Delay(20, bench.Cancellation);

        if (ended.Sat + ended.Unsat != count)
            bench.Judge.Fault($"a batch of {count} ended with {ended}");
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    private static async Task<double> TimeTinyJobAsync(ServedCluster cluster)
    {
        await Task.Delay(300);
        long start = Stopwatch.GetTimestamp();
        Formula formula = new FormulaBuilder().AddClause(1).Build();
        await cluster.WaitAsync(await cluster.Gateway.SubmitAsync(formula, new JobSpec("tiny", new SolveOptions())));
        return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
    }

    /// <summary>A job has every thread, and one of lower priority waits for each. The last start counts.</summary>
    private static async Task<double> TimeCancelAsync(ServedCluster cluster, int threads)
    {
        IGatewayGrain gateway = cluster.Gateway;
        string id = await gateway.SubmitAsync(Endless, new JobSpec("large", new SolveOptions { Workers = threads }));
        while (await gateway.GetJob(id) is not { Progress.Seconds: > 0.5 } job || job.Workers < threads)
            await Task.Delay(50);

        var brief = new SolveOptions { Workers = 1, Timeout = TimeSpan.FromSeconds(0.4) };
        Submission waiting = await gateway.PrepareAsync(Endless, new JobSpec("waiting", brief) { Priority = -1 });
        string[] ids = await gateway.Submit([.. Enumerable.Repeat(waiting, threads)]);
        DateTimeOffset cancelled = DateTimeOffset.UtcNow;
        await gateway.CancelJob(id);
        return (await cluster.WaitAsync(ids))
            .Max(job => (job.Ended!.Value - cancelled - job.Result!.Elapsed).TotalMilliseconds);
    }
}
