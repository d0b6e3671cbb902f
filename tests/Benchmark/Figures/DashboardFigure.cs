using System.CommandLine;
using System.Diagnostics;
using SatCluster.Benchmark.Reports;
using SatCluster.Benchmark.Running;
using SatCluster.Grains.Interfaces.Gateway;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Research.Generators;
using SatCluster.Support;
using SatCluster.Support.Postgres;

namespace SatCluster.Benchmark.Figures;

internal sealed class DashboardFigure : Figure
{
    private const int Probes = 9;
    private const int Windows = 3;

    private readonly Option<int> _jobs;
    private readonly Option<int> _cubes;
    private readonly Option<int> _seconds;
    private readonly Option<bool> _postgres = new("--postgres") { Description = "Store in PostgreSQL, not SQLite" };

    public DashboardFigure()
        : base("dashboard", "How soon each view of the dashboard answers, and what it costs while open")
    {
        _jobs = Declare("--jobs", "Tiny jobs to solve and keep, in one batch", 100_000);
        _cubes = Declare("--cubes", "Cubes that the large job must have closed", 1_000_000);
        _seconds = Declare("--seconds", "The length of each window in which CPU time is counted", 5);
        Add(_postgres);
    }

    protected override void Measure(ParseResult arguments, Workspace bench) =>
        MeasureAsync(arguments, bench).GetAwaiter().GetResult();

    /// <summary>The streams that the pages open.</summary>
    private static (string Name, string Query)[] ViewsOf(string batch, string job, long jobs)
    {
        string ofBatch = $"watch=progress,cactus,jobs&batch={batch}&limit=25";
        return
        [
            ("overview", "watch=activity,jobs,batches&span=600&status=running&sort=-seconds&limit=5"),
            ("batches", "watch=batches&limit=25"),
            ("a batch", $"{ofBatch}&sort=submitted"),
            ("a batch, filtered and sorted by time", $"{ofBatch}&sort=-seconds&status=sat,unknown&name=7"),
            ("a batch, its last page by name", $"{ofBatch}&sort=name&offset={Math.Max(0, jobs - 25)}"),
            ("jobs", "watch=jobs&limit=25&sort=-submitted"),
            ("a job", $"watch=detail&job={job}"),
        ];
    }

    private static async Task<string> FillAsync(Workspace bench, ServedCluster cluster, int jobs)
    {
        IGatewayGrain gateway = cluster.Gateway;
        string batch = (await gateway.CreateBatch("tiny", null)).Id;
        var random = new Random(1);
        foreach (int[] numbers in Enumerable.Range(0, jobs).Chunk(IGatewayGrain.MaxJobs))
        {
            Submission[] some = await Task.WhenAll(numbers.Select(number => gateway.PrepareAsync(
                new Formula(StructuredClauses.KSat(random, 10, 43)),
                new JobSpec($"tiny/{random.Next():x8}-{number}.cnf", new SolveOptions()) { Batch = batch })));
            await gateway.Submit(some).WaitAsync(bench.Cancellation);
        }

        while ((await gateway.GetBatch(batch)).Jobs is not { Queued: 0, Running: 0 } and var counts)
        {
            Console.Error.WriteLine($"{counts.Queued} jobs are queued");
            await Task.Delay(3000, bench.Cancellation);
        }

        return batch;
    }

    /// <summary>Lookahead closes a pigeonhole formula's cubes quickly, and this one has far too many.</summary>
    private static Task<string> SubmitEndlessAsync(ServedCluster cluster, string batch)
    {
        var formula = new FormulaBuilder();
        foreach (int[] clause in CombinatorialFamilies.Pigeonhole(holes: 13, pigeons: 14).Clauses)
            formula.AddClause(clause);
        var options = new SolveOptions { Engine = Engine.Lookahead, Preprocess = false };
        return cluster.Gateway.SubmitAsync(formula.Build(), new JobSpec("pigeons", options) { Batch = batch });
    }

    private static async Task<long> RunUntilAsync(Workspace bench, ServedCluster cluster, string id, long cubes)
    {
        while (true)
        {
            await Task.Delay(3000, bench.Cancellation);
            JobView job = await cluster.Gateway.GetJob(id);
            Console.Error.WriteLine($"{job.Progress.Cubes} cubes are closed");
            if (job.HasEnded)
                throw new BenchmarkException($"The large job ended as {job.Status}: {job.Error}");
            if (job.Progress.Cubes >= cubes)
                return job.Progress.Cubes;
        }
    }

    private static async Task<string[]> TimeAsync(ServedCluster cluster, string job, string name, string query)
    {
        List<double> times = [];
        long bytes = 0;
        for (int probe = 0; probe <= Probes; probe++)
        {
            // A change makes the gateway forget the answers that it would otherwise repeat.
            await cluster.Gateway.PrioritizeJob(job, probe);
            long start = Stopwatch.GetTimestamp();
            using OpenView view = await OpenView.OpenAsync(cluster.Url, query);
            times.Add(Stopwatch.GetElapsedTime(start).TotalMilliseconds);
            bytes = view.FirstRoundBytes;
        }

        return [name, $"{times[0]:F0}", $"{times[1..].Median():F0}", $"{times[1..].Max():F0}", $"{bytes / 1e3:F0}"];
    }

    /// <summary>
    /// Windows with and without the view take turns. The solving thread is counted apart, since it takes whatever it
    /// can get, and would hide a cost that it has to pay.
    /// </summary>
    private static async Task<string[]> CostAsync(ServedCluster cluster, TimeSpan window, string name, string query)
    {
        Process silo = cluster.FirstSilo;
        silo.Refresh();
        ProcessThread worker = silo.Threads.Cast<ProcessThread>().Single(thread =>
            File.ReadAllText($"/proc/{silo.Id}/task/{thread.Id}/comm").StartsWith("SAT", StringComparison.Ordinal));
        List<(double All, double Other)> closed = [], open = [];
        for (int turn = 0; turn < Windows; turn++)
        {
            closed.Add(await CoresAsync(() => Task.Delay(window)));
            open.Add(await CoresAsync(async () =>
            {
                using OpenView view = await OpenView.OpenAsync(cluster.Url, query);
                await view.ReadForAsync(window);
            }));
        }

        (double all, double without, double with) =
            (open.Average(use => use.All), closed.Average(use => use.Other), open.Average(use => use.Other));
        return [name, $"{all:F3}", $"{without:F3}", $"{with:F3}", $"{100 * (with - without) / all:F1}"];

        async Task<(double, double)> CoresAsync(Func<Task> meanwhile)
        {
            (TimeSpan used, TimeSpan solved) = (silo.TotalProcessorTime, worker.TotalProcessorTime);
            long start = Stopwatch.GetTimestamp();
            await meanwhile();
            (used, solved) = (silo.TotalProcessorTime - used, worker.TotalProcessorTime - solved);
            TimeSpan elapsed = Stopwatch.GetElapsedTime(start);
            return (used / elapsed, (used - solved) / elapsed);
        }
    }

    private async Task MeasureAsync(ParseResult arguments, Workspace bench)
    {
        using PostgresServer? postgres = arguments.GetValue(_postgres) ? new PostgresServer() : null;
        using var cluster = new ServedCluster(bench, silos: 1, postgres?.CreateDatabase());
        int jobs = arguments.GetValue(_jobs);
        string batch = await FillAsync(bench, cluster, jobs);

        string job = await SubmitEndlessAsync(cluster, batch);
        long cubes = await RunUntilAsync(bench, cluster, job, arguments.GetValue(_cubes));
        Markdown.Paragraph(
            $"One silo of one worker on {(postgres is null ? "SQLite" : "PostgreSQL")}, with {jobs} solved jobs, and "
            + $"running one that has closed {cubes} cubes. From the request until the view has all its data.");
        List<string[]> rows = [];
        foreach ((string name, string query) in ViewsOf(batch, job, jobs))
            rows.Add(await TimeAsync(cluster, job, name, query));
        Markdown.Table(["view", "first time (ms)", "then, median (ms)", "longest (ms)", "kB"], rows);

        Markdown.Paragraph("The silo's use of cores, while that job goes on.");
        rows.Clear();
        foreach ((string name, string query) in ViewsOf(batch, job, jobs))
            rows.Add(await CostAsync(cluster, TimeSpan.FromSeconds(arguments.GetValue(_seconds)), name, query));

        // This fails if the job has ended, and the silo was idle for some of the windows.
        await RunUntilAsync(bench, cluster, job, cubes: 0);
        Markdown.Table(["view", "in all", "not solving, closed", "not solving, open", "the view's share (%)"], rows);
    }
}
