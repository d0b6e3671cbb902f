using System.CommandLine;
using SatCluster.Benchmark.Inputs;
using SatCluster.Benchmark.Running;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;
using static SatCluster.Benchmark.Reports.Markdown;

namespace SatCluster.Benchmark.Figures;

/// <summary>
/// Speed-ups over one worker, of this build or of a baseline if that is faster on the file. Simulated ones compare
/// makespans. The measured one compares wall times with start-up, and so holds the simulation against real threads.
/// </summary>
internal sealed class ScalingFigure : Figure
{
    private const int Patience = 3000;

    private readonly Argument<string[]> _paths;
    private readonly Option<int> _seeds;
    private readonly Option<int> _parallel;
    private readonly Option<Strategy> _strategy;
    private readonly Option<int[]> _simulated = new("--simulate")
    {
        Description = "Numbers of simulated workers",
        AllowMultipleArgumentsPerToken = true,
    };

    private readonly Option<bool> _measure = new("--measure") { Description = "Also time two real workers" };
    private readonly Option<string?> _baseline = new("--baseline") { Description = "Another build of satcluster" };

    public ScalingFigure()
        : base("scaling", "The speed-up of more workers over one, simulated and measured")
    {
        _paths = DeclarePaths();
        _seeds = Declare("--seeds", "Runs of each kind on each file, with seeds from 0", 1);
        _parallel = DeclareParallel();
        _strategy = DeclareStrategy(Strategy.Auto);
        Add(_simulated);
        Add(_measure);
        Add(_baseline);
    }

    protected override void Measure(ParseResult arguments, Workspace bench)
    {
        Instance[] files = Corpus.Load(bench, arguments.GetRequiredValue(_paths));
        int parallel = arguments.GetValue(_parallel);
        string[] builds = arguments.GetValue(_baseline) is { } other ? [bench.Product, other] : [bench.Product];
        Cost[] one = bench.Map(
            files, parallel, file => builds.Select(build => CostOf(build, file, 1)).Aggregate(Least));

        List<(string Title, double[] Figures)> columns = [("one worker, s", [.. one.Select(cost => cost.Seconds)])];
        if (arguments.GetValue(_measure))
        {
            double[] seconds = Array.ConvertAll(files, file => CostOf(bench.Product, file, 2).Seconds);
            columns.Add(("2 measured", [.. one.Zip(seconds, (alone, two) => alone.Seconds / two)]));
        }

        // Simulated runs do not depend on the load, so they may share the machine.
        foreach (int workers in arguments.GetValue(_simulated) ?? [])
        {
            Cost[] many = bench.Map(
                files, Environment.ProcessorCount, file => CostOf(bench.Product, file, workers, "--deterministic"));
            columns.Add(($"{workers} simulated", [.. one.Zip(many, (alone, team) => alone.Ticks / team.Ticks)]));
        }

        Table(
            ["file", .. columns.Select(column => column.Title)],
            [
                .. files.Select((file, row) => Row(file.Name, figures => figures[row])),
                Row("geometric mean", figures => figures.GeometricMean()),
            ]);

        string[] Row(string name, Func<double[], double> pick) =>
            [name, .. columns.Select(column => Number(pick(column.Figures)))];

        Cost CostOf(string build, Instance file, int workers, params string[] options)
        {
            string strategy = $"--strategy={arguments.GetValue(_strategy).ToString().ToLowerInvariant()}";
            var solver = Contestant.Build(build, workers, Contestant.Ours, [strategy, .. options]);
            Cost[] runs =
                [.. Enumerable.Range(0, arguments.GetValue(_seeds)).Select(seed => Run(bench, solver, file, seed))];
            return new Cost(
                runs.Select(run => run.Seconds).GeometricMean(), runs.Select(run => run.Ticks).GeometricMean());
        }
    }

    private static Cost Least(Cost first, Cost second) =>
        new(Math.Min(first.Seconds, second.Seconds), Math.Min(first.Ticks, second.Ticks));

    private static Cost Run(Workspace bench, Contestant solver, Instance file, int seed)
    {
        ProgramRun run = bench.Run(solver.Command(file, Patience, seed));
        if (bench.Judge.Examine(solver.Name, file, run) == Verdict.Unknown)
            throw new BenchmarkException($"{file.Name} was not solved ({run.Ending}).");

        var cost = new Cost(run.Seconds, run.Count("simulated-makespan") ?? run.Count("ticks")!.Value);
        Console.Error.WriteLine($"{file.Name}, {solver.Cores} workers, seed {seed}: {cost}");
        return cost;
    }

    private readonly record struct Cost(double Seconds, double Ticks);
}
