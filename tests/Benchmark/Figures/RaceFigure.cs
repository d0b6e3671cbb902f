using System.CommandLine;
using SatCluster.Benchmark.Reports;
using SatCluster.Benchmark.Running;
using SatCluster.Support;

namespace SatCluster.Benchmark.Figures;

internal sealed class RaceFigure : ContestFigure
{
    private readonly Option<string[]> _solvers;
    private readonly Option<string?> _plot = new("--plot") { Description = "Writes a cactus plot to this SVG file" };

    public RaceFigure()
        : base("race", "Solved counts and PAR-2, beside the peers")
    {
        _solvers = DeclareChoices("--solvers", "Who runs (default: all found)", [Contestant.Ours, .. Contestant.Peers]);
        Add(_plot);
    }

    protected override Contestant[] Enter(ParseResult arguments, Workbench bench, int workers)
    {
        string[] names = arguments.GetValue(_solvers) is { Length: > 0 } chosen
            ? chosen
            : [Contestant.Ours, .. Contestant.Peers.Where(peer => Executables.Find(peer) is not null)];
        IEnumerable<string> versions = names.Select(name =>
            $"{name} {bench.Run([name == Contestant.Ours ? bench.Product : name, "--version"]).Output.Trim()}");
        Markdown.Paragraph($"Versions: {string.Join(", ", versions)}.");
        return Array.ConvertAll(
            names,
            name => name == Contestant.Ours ? Contestant.Product(bench, workers) : Contestant.Peer(name, workers));
    }

    protected override void Print(ParseResult arguments, Attempt[] attempts, int timeout, int seeds)
    {
        new RaceReport(attempts, timeout, seeds).Print();
        if (arguments.GetValue(_plot) is string plot)
            CactusPlot.Write(plot, attempts, timeout);
    }
}
