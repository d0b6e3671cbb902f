using System.CommandLine;
using SatCluster.Benchmark.Reports;
using SatCluster.Benchmark.Running;
using SatCluster.Support;

namespace SatCluster.Benchmark.Figures;

internal sealed class RaceFigure : ContestFigure
{
    private const string OneWorker = "one-worker";
    private const string Baseline = "baseline";
    private static readonly string[] Variants = [OneWorker, RaceReport.Unsplit, "cubes", "portfolio"];

    private readonly Option<string[]> _solvers;
    private readonly Option<string?> _plot = new("--plot") { Description = "Writes a cactus plot to this SVG file" };
    private readonly Option<string?> _baseline = new("--baseline")
    {
        Description = "Another published satcluster, which joins the race with one worker",
    };

    public RaceFigure()
        : base("race", "Solved counts and PAR-2, beside the peers")
    {
        _solvers = DeclareChoices(
            "--solvers", "Who runs (default: all found)", [Contestant.Ours, .. Variants, .. Contestant.Peers]);
        Add(_plot);
        Add(_baseline);
    }

    protected override Contestant[] Enter(ParseResult arguments, Workspace bench, int workers)
    {
        string[] names = arguments.GetValue(_solvers) is { Length: > 0 } chosen
            ? chosen
            : [Contestant.Ours, .. Contestant.Peers.Where(IsOnPath)];
        IEnumerable<string> versions = names.Except([.. Variants, March.Alone, March.WithCadical]).Select(name =>
            $"{name} {bench.Run([name == Contestant.Ours ? bench.Product : name, "--version"]).Output.Trim()}");
        Markdown.Paragraph($"Versions: {string.Join(", ", versions)}.");
        Contestant[] entered = Array.ConvertAll(names, name => name switch
        {
            Contestant.Ours => Contestant.Product(bench, workers),
            OneWorker => Contestant.Product(bench, workers: 1, name),
            RaceReport.Unsplit => Contestant.Product(bench, workers: 1, name, "--strategy", "portfolio"),
            _ when Variants.Contains(name) => Contestant.Product(bench, workers, name, "--strategy", name),
            _ => Contestant.Peer(name, workers),
        });
        return arguments.GetValue(_baseline) is { } baseline
            ? [.. entered, Contestant.Build(Workspace.Require(baseline), workers: 1, Baseline)]
            : entered;
    }

    private static bool IsOnPath(string peer) => Executables.Find(Contestant.ProgramOf(peer)) is not null;

    protected override void Print(ParseResult arguments, Attempt[] attempts, int timeout, int seeds)
    {
        new RaceReport(attempts, timeout, seeds).Print();
        if (arguments.GetValue(_plot) is string plot)
            CactusPlot.Write(plot, attempts, timeout);
    }
}
