using System.CommandLine;
using SatCluster.Benchmark.Inputs;
using SatCluster.Benchmark.Reports;
using SatCluster.Benchmark.Running;
using SatCluster.Benchmark.Stopping;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;
using SatCluster.Support;

namespace SatCluster.Benchmark.Figures;

internal sealed class StopFigure : Figure
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    private readonly Option<int> _clauses;
    private readonly Option<int> _seconds;
    private readonly Option<int> _moments;
    private readonly Option<int> _workers;

    public StopFigure()
        : base("stop", "How soon every worker has stopped")
    {
        _clauses = Declare("--clauses", "The large formula's size", 1_000_000);
        _seconds = Declare("--seconds", "The latest moment for the large formula", 10);
        _moments = Declare("--moments", "Stops for each formula, driver and cause", 12);
        _workers = Declare("--workers", "Workers for each job", Environment.ProcessorCount);
    }

    protected override void Measure(ParseResult arguments, Workspace bench)
    {
        var options = new SolveOptions { Workers = arguments.GetValue(_workers) };
        int clauses = Math.Max(arguments.GetValue(_clauses), 100);
        int moments = arguments.GetValue(_moments);
        var latest = TimeSpan.FromSeconds(arguments.GetValue(_seconds));
        using var grains = new WatchedGrains(options.Workers);
        IWatchedDriver[] drivers = [new WatchedThreads(), grains];

        // The first jobs also compile the code, and the last tells how long a job with a proof takes.
        var proved = new Formula(StructuredClauses.KSat(new Random(1), 200, 920));
        SolveOptions proving = options with { Verify = true };
        TimeSpan provingTime = default;
        foreach (IWatchedDriver driver in drivers)
            provingTime = driver.Solve(proved, proving, bench.Cancellation).Elapsed;

        Scenario[] endless =
        [
            new("small", new Formula(LargeFormulas.Hard(4000)), options, TimeSpan.FromSeconds(0.5)),
            new("large", new Formula(LargeFormulas.Hard(clauses)), options, latest),
            new("small, with a checked proof", proved, proving, provingTime),
        ];
        (string Name, Formula Formula)[] planted =
        [
            ("small", new Formula(StructuredClauses.Planted(new Random(1), 400, 1700))),
            ("large", new Formula(StructuredClauses.Planted(new Random(1), clauses / 3, clauses))),
        ];
        string[][] rows =
        [
            .. drivers.SelectMany(driver => endless.SelectMany(one => Interrupt(bench, driver, one, moments))),
            .. drivers.SelectMany(driver => planted.Select(one => FindModels(bench, driver, one, options, moments))),
        ];

        Markdown.Paragraph(
            $"Workers: {options.Workers}. The large formulas have {clauses:N0} clauses. Milliseconds until the call " +
            "returns, which for a model includes checking it. The last column is the most processor time used in " +
            $"the {StopProbe.Pause.TotalMilliseconds} ms after a return; a worker that still ran would fill them.");
        Markdown.Table(["formula", "driver", "cause", "stops", "median", "worst", "at second", "busy after"], rows);
    }

    private static string[][] Interrupt(Workspace bench, IWatchedDriver driver, Scenario scenario, int moments)
    {
        var probe = new StopProbe(bench, driver, scenario.Formula);
        return [Sweep("cancel", probe.Cancel, offset: 0.5), Sweep("timeout", probe.Timeout, offset: 1)];

        // The early phases are the short ones, so the moments are closest there. The causes take turns.
        string[] Sweep(string cause, Func<SolveOptions, TimeSpan, StopSample?> stop, double offset) => Row(
            [scenario.Name, driver.Name, cause],
            Enumerable.Range(0, moments).Select(step =>
                stop(Vary(scenario.Options, step), scenario.Span * Math.Pow((step + offset) / moments, 2))));
    }

    private static string[] FindModels(
        Workspace bench, IWatchedDriver driver, (string Name, Formula Formula) planted, SolveOptions options, int runs)
    {
        // Cubes have no first try, in which a lone worker would find the model and leave nobody to stop.
        var probe = new StopProbe(bench, driver, planted.Formula);
        options = options with { Strategy = Strategy.Cubes, Preprocess = false, Timeout = Patience };
        return Row(
            [planted.Name, driver.Name, "model"],
            Enumerable.Range(0, runs).Select(seed => probe.Model(options with { Seed = seed })));
    }

    private static SolveOptions Vary(SolveOptions options, int step) =>
        options with { Seed = step, Strategy = step % 3 == 1 ? Strategy.Cubes : Strategy.Auto };

    private static string[] Row(string[] title, IEnumerable<StopSample?> stops)
    {
        Console.Error.WriteLine(string.Join(", ", title));
        StopSample[] samples = [.. stops.OfType<StopSample>()];
        if (samples.MaxBy(sample => sample.Latency) is not { } worst)
            return [.. title, "0", "-", "-", "-", "-"];

        return
        [
            .. title,
            $"{samples.Length}",
            $"{samples.Select(sample => sample.Latency.TotalMilliseconds).Median():F1}",
            $"{worst.Latency.TotalMilliseconds:F1}",
            $"{worst.Moment.TotalSeconds:F3}",
            $"{samples.Max(sample => sample.BusyAfter.TotalMilliseconds):F1}",
        ];
    }

    private sealed record Scenario(string Name, Formula Formula, SolveOptions Options, TimeSpan Span);
}
