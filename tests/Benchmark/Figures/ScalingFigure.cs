using System.CommandLine;
using SatCluster.Benchmark.Inputs;
using SatCluster.Benchmark.Running;
using SatCluster.Solver.Formulas;
using static SatCluster.Benchmark.Reports.Markdown;

namespace SatCluster.Benchmark.Figures;

/// <summary>
/// Holds the lockstep driver against real threads. Both speed-ups leave out the start of the process, which the
/// simulation does not know.
/// </summary>
internal sealed class ScalingFigure : Figure
{
    private const int Patience = 3000;

    private readonly Argument<string[]> _paths;
    private readonly Option<int> _seeds;

    public ScalingFigure()
        : base("scaling", "The speed-up of cubes from one worker to two, simulated and measured")
    {
        _paths = DeclarePaths();
        _seeds = Declare("--seeds", "Runs of each kind on each file, with seeds from 0", 1);
    }

    protected override void Measure(ParseResult arguments, Workspace bench)
    {
        Instance[] instances = Corpus.Load(bench, arguments.GetRequiredValue(_paths));
        int seeds = arguments.GetValue(_seeds);

        // Simulated runs do not depend on the load, so they may share the machine.
        (double One, double Two)[] simulated = bench.Map(
            instances, Environment.ProcessorCount, file => Costs(file, "simulated-makespan", "--deterministic"));
        (double One, double Two)[] measured = Array.ConvertAll(instances, file => Costs(file, "milliseconds"));

        Table(
            ["file", "one worker, s", "measured speed-up", "simulated speed-up", "simulated / measured"],
            [
                .. instances.Select((file, index) => Row(file.Name, measured[index], simulated[index])),
                Row("all", Total(measured), Total(simulated)),
            ]);

        (double, double) Costs(Instance file, string counter, params string[] options)
        {
            return (MeanWith(workers: 1), MeanWith(workers: 2));

            double MeanWith(int workers) => Enumerable.Range(0, seeds).Average(seed =>
            {
                Contestant ours = Contestant.Product(bench, workers, Contestant.Ours, ["--strategy=cubes", .. options]);
                ProgramRun run = bench.Run(ours.Command(file, Patience, seed));
                return bench.Judge.Examine(ours.Name, file, run) != Verdict.Unknown
                    ? run.Count(counter)!.Value
                    : throw new BenchmarkException($"{file.Name} was not solved ({run.Ending}).");
            });
        }
    }

    private static (double One, double Two) Total((double One, double Two)[] costs) =>
        (costs.Sum(cost => cost.One), costs.Sum(cost => cost.Two));

    private static string[] Row(string name, (double One, double Two) measured, (double One, double Two) simulated) =>
    [
        name,
        Number(measured.One / 1000),
        Number(measured.One / measured.Two),
        Number(simulated.One / simulated.Two),
        Number(simulated.One / simulated.Two / (measured.One / measured.Two)),
    ];
}
