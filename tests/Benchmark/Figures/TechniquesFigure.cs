using System.CommandLine;
using System.Text.Json;
using SatCluster.Benchmark.Reports;
using SatCluster.Benchmark.Running;
using SatCluster.Solver.Cdcl;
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

    protected override Contestant[] Enter(ParseResult arguments, Workbench bench, int workers) =>
    [
        Contestant.Product(bench, workers, "nothing"),
        .. (arguments.GetValue(_only) is { Length: > 0 } chosen ? chosen : Names)
            .Select(name => Contestant.Product(bench, workers, name, "--without", name)),
    ];

    protected override void Print(ParseResult arguments, Attempt[] attempts, int timeout, int seeds)
    {
        ILookup<string, Attempt> variants = attempts.ToLookup(attempt => attempt.Solver);
        Attempt[] full = [.. variants.First()];
        Paragraph(
            "Ratios are to the run with every technique on, so above 1 the technique helps. Time and ticks are " +
            "geometric means over the runs that both solved; luck plays less of a part in the UNSAT ones.");
        Table(
            ["without", "solved", "PAR-2", "time", "ticks", "time, UNSAT", "missed most on", "PAR-2 there"],
            variants.Select(variant => Row([.. variant], full, timeout, seeds)));
    }

    private static string[] Row(Attempt[] without, Attempt[] full, int timeout, int seeds)
    {
        (Attempt Without, Attempt Full)[] solved =
            [.. without.Zip(full).Where(pair => pair.First.Solved && pair.Second.Solved)];
        IEnumerable<double> ticks = solved.Where(pair => pair.Without.Ticks > 0 && pair.Full.Ticks > 0)
            .Select(pair => (double)pair.Without.Ticks!.Value / pair.Full.Ticks!.Value);
        (string file, double loss) = without.Chunk(seeds)
            .Zip(full.Chunk(seeds), (off, on) => (off[0].File, Loss: Par2(off) / Par2(on)))
            .MaxBy(entry => entry.Loss);
        return
        [
            without[0].Solver,
            $"{without.Count(attempt => attempt.Solved)} of {without.Length}",
            Number(Par2(without) / Par2(full)),
            Time(solved),
            Number(ticks.GeometricMean()),
            Time(solved.Where(pair => pair.Full.Verdict == Verdict.Unsatisfiable)),
            loss > 1 ? file : "-",
            loss > 1 ? Number(loss) : "-",
        ];

        static string Time(IEnumerable<(Attempt Without, Attempt Full)> pairs) =>
            Number(pairs.Select(pair => pair.Without.Seconds / pair.Full.Seconds).GeometricMean());

        double Par2(Attempt[] runs) => runs.Average(attempt => attempt.Par2(timeout));
    }
}
