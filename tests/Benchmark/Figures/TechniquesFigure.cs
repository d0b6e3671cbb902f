using System.CommandLine;
using System.Text.Json;
using SatCluster.Benchmark.Running;
using SatCluster.Solver.Engines;
using SatCluster.Solver.Formulas;
using static SatCluster.Benchmark.Reports.Markdown;

namespace SatCluster.Benchmark.Figures;

internal sealed class TechniquesFigure : ContestFigure
{
    private static readonly string[] Names =
    [
        .. Enum.GetValues<Techniques>()
            .Where(technique => int.IsPow2((int)technique))
            .Select(technique => JsonNamingPolicy.KebabCaseLower.ConvertName($"{technique}")),
    ];

    private readonly Option<string[]> _only;

    public TechniquesFigure()
        : base("techniques", "What each technique is worth") =>
        _only = DeclareChoices("--only", "The techniques to switch off in turn (default: all)", Names);

    protected override Contestant[] Enter(ParseResult arguments, Workspace bench, int workers) =>
    [
        Contestant.Product(bench, workers, "nothing", "--strategy", "portfolio"),
        .. (arguments.GetValue(_only) is { Length: > 0 } chosen ? chosen : Names)
            .Select(name => Contestant.Product(bench, workers, name, "--strategy", "portfolio", "--without", name)),
    ];

    protected override void Print(ParseResult arguments, Attempt[] attempts, int timeout, int seeds)
    {
        // Any change sends a search another way, so the one run with all techniques on is too lucky or unlucky a
        // yardstick. Most techniques do not matter to a given file, which makes the median of all its runs a fair one.
        Dictionary<string, (double Seconds, double Ticks)> usual =
            attempts.GroupBy(attempt => attempt.File).ToDictionary(
                file => file.Key,
                file => (file.Select(run => run.Par2(timeout)).Median(), file.Select(TicksOf).Median()));
        HashSet<string> refuted =
            [.. attempts.Where(run => run.Verdict == Verdict.Unsatisfiable).Select(run => run.File)];
        Paragraph(
            "Ratios are to the median of all runs on the same file, as geometric means; above 1 the technique helps. " +
            "Luck plays less of a part in the UNSAT files.");
        Table(
            ["without", "solved", "time", "ticks", "time, UNSAT", "missed most on", "time there"],
            attempts.GroupBy(attempt => attempt.Solver).Select(Row));

        string[] Row(IGrouping<string, Attempt> runs)
        {
            IGrouping<string, Attempt> worst = runs.GroupBy(run => run.File).MaxBy(Time)!;
            return
            [
                runs.Key,
                $"{runs.Count(run => run.Solved)} of {runs.Count()}",
                Number(Time(runs)),
                Number(runs.Select(run => TicksOf(run) / usual[run.File].Ticks).GeometricMean()),
                Number(Time(runs.Where(run => refuted.Contains(run.File)))),
                worst.Key,
                Number(Time(worst)),
            ];
        }

        static double TicksOf(Attempt run) => Math.Max(1, run.Ticks ?? 0);

        double Time(IEnumerable<Attempt> runs) =>
            runs.Select(run => run.Par2(timeout) / usual[run.File].Seconds).GeometricMean();
    }
}
