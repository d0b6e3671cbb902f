using System.CommandLine;
using SatCluster.Benchmark.Inputs;
using SatCluster.Benchmark.Running;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;
using SatCluster.Support;
using static SatCluster.Benchmark.Reports.Markdown;

namespace SatCluster.Benchmark.Figures;

internal sealed class ResumesFigure : RefutationFigure
{
    private const int Stops = 5;

    private readonly Option<Strategy> _strategy;

    public ResumesFigure()
        : base("resumes", "What five stops and resumes cost a checked job, in this process", workers: 1) =>
        _strategy = DeclareStrategy(Strategy.Portfolio);

    protected override void Measure(ParseResult arguments, Workspace bench, Plan plan)
    {
        var options = new SolveOptions
        {
            Workers = plan.Workers,
            Strategy = arguments.GetValue(_strategy),
            Timeout = TimeSpan.FromSeconds(plan.Timeout),
            Verify = true,
        };
        (string File, double Ticks, double Ratio)[] rows = bench.Map(plan.Instances, plan.Parallel, Resume);
        double mean = rows.Select(row => row.Ratio).Where(double.IsFinite).GeometricMean();
        Paragraph($"A run stops after a sixth of one run's ticks. The ratios' geometric mean is {Number(mean)}.");
        Table(
            ["file", "one run, million ticks", "all runs / one run"],
            rows.Select(row => (string[])[row.File, Number(row.Ticks / 1e6), Number(row.Ratio)]));

        (string, double, double) Resume(Instance instance)
        {
            Formula formula = Formula.Read(instance.Path, null, bench.Cancellation);
            SolveResult whole = SatSolver.Solve(formula, options, bench.Cancellation);
            var runs = new StoppedRuns(formula, options);
            bool isRefuted = whole.Verdict == Verdict.Unsatisfiable
                && runs.Solve(Stops, whole.Ticks / (Stops + 1), bench.Cancellation).Verdict == Verdict.Unsatisfiable;
            return (instance.Name, whole.Ticks, isRefuted ? (double)runs.Ticks / whole.Ticks : double.NaN);
        }
    }
}
