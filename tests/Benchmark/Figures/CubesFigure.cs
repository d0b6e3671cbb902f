using System.CommandLine;
using System.Diagnostics;
using SatCluster.Benchmark.Running;
using SatCluster.Silo.Hosting;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Jobs;
using SatCluster.Support;
using static SatCluster.Benchmark.Reports.Markdown;

namespace SatCluster.Benchmark.Figures;

/// <summary>
/// What the grains cost a job of many cubes. Both drivers run in this process, in turns, and the
/// grains store checkpoints as on any cluster.
/// </summary>
internal sealed class CubesFigure : Figure
{
    public const int Variables = 490;

    private const double ClausesPerVariable = 4.5;

    private readonly Option<int> _variables;
    private readonly Option<int> _workers;
    private readonly Option<int> _repeats;

    public CubesFigure()
        : base("cubes", "A job of many cubes, on threads and through the grains")
    {
        _variables = Declare("--variables", "The size of the random 3-SAT formula", Variables);
        _workers = Declare("--workers", "Solving threads", 2);
        _repeats = DeclareRepeats(3);
    }

    public static ClauseSet Clauses(int variables) =>
        StructuredClauses.KSat(new Random(1), variables, (int)(ClausesPerVariable * variables));

    protected override void Measure(ParseResult arguments, Workspace bench)
    {
        int variables = arguments.GetValue(_variables), workers = arguments.GetValue(_workers);
        var formula = new Formula(Clauses(variables));
        var options = new SolveOptions { Workers = workers, Strategy = Strategy.Cubes };
        var silo = new EmbeddedSilo(workers, storesFormulas: true);
        (string Name, Func<SolveOptions, SolveResult> Solve)[] drivers =
        [
            ("threads", chosen => SatSolver.Solve(formula, chosen, bench.Cancellation)),
            ("grains", chosen => silo.SolveAsync(formula, chosen, bench.Cancellation).GetAwaiter().GetResult()),
        ];

        // Neither driver is to pay for compiling the code.
        Array.ForEach(drivers, driver => driver.Solve(options with { Timeout = TimeSpan.FromSeconds(1) }));
        ILookup<string, (SolveResult Result, double Busy)> runs = Enumerable.Range(0, arguments.GetValue(_repeats))
            .SelectMany(_ => drivers)
            .ToLookup(driver => driver.Name, driver => Watch(() => driver.Solve(options), workers));
        silo.DisposeAsync().AsTask().GetAwaiter().GetResult();
        if (runs.SelectMany(driver => driver).Any(run => run.Result.Verdict != Verdict.Unsatisfiable))
            throw new BenchmarkException("The formula was not refuted, so the runs closed different cubes.");

        Paragraph($"Random 3-SAT of {variables} variables, {workers} workers. Busy is their CPU time over wall time.");
        Table(
            ["driver", "cubes", "seconds", "seconds / threads'", "workers busy, %"],
            runs.Select(driver => new[]
            {
                driver.Key,
                $"{driver.Select(run => (double)run.Result.Cubes).Median():N0}",
                Number(Seconds(driver)),
                Number(Seconds(driver) / Seconds(runs["threads"])),
                $"{100 * driver.Select(run => run.Busy).Median():F1}",
            }));

        static double Seconds(IEnumerable<(SolveResult Result, double Busy)> driver) =>
            driver.Select(run => run.Result.Elapsed.TotalSeconds).Median();
    }

    /// <summary>The workers are the busiest threads. Some end with the job, so their CPU time is sampled.</summary>
    private static (SolveResult Result, double Busy) Watch(Func<SolveResult> solve, int workers)
    {
        Dictionary<int, TimeSpan> before = ThreadTimes(), latest = [];
        var clock = Stopwatch.StartNew();
        Task<SolveResult> job =
            Task.Factory.StartNew(solve, default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        TimeSpan sampledAt = clock.Elapsed;
        while (!job.Wait(TimeSpan.FromMilliseconds(250)))
            (latest, sampledAt) = (ThreadTimes(), clock.Elapsed);

        double busy = latest.Select(thread => (thread.Value - before.GetValueOrDefault(thread.Key)).TotalSeconds)
            .OrderDescending().Take(workers).Sum();
        return (job.Result, busy / workers / sampledAt.TotalSeconds);
    }

    private static Dictionary<int, TimeSpan> ThreadTimes()
    {
        using var process = Process.GetCurrentProcess();
        Dictionary<int, TimeSpan> times = [];
        foreach (ProcessThread thread in process.Threads)
        {
            try
            {
                times[thread.Id] = thread.TotalProcessorTime;
            }
            catch (InvalidOperationException)
            {
                // The thread has ended.
            }
        }

        return times;
    }
}
