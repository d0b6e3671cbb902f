using System.CommandLine;
using SatCluster.Benchmark.Inputs;
using SatCluster.Benchmark.Reports;
using SatCluster.Benchmark.Running;

namespace SatCluster.Benchmark.Figures;

internal sealed class BatchFigure : Figure
{
    private readonly Argument<string[]> _paths;
    private readonly Option<int> _workers;
    private readonly Option<int> _repeats;

    public BatchFigure()
        : base("batch", "Many small files, beside a process for each")
    {
        _paths = DeclarePaths();
        _workers = Declare("--workers", "Our workers, and the peer's processes at a time", 2);
        _repeats = DeclareRepeats(3);
    }

    protected override void Measure(ParseResult arguments, Workspace bench)
    {
        int workers = arguments.GetValue(_workers);
        string cadical = Workspace.Require("cadical");
        var input = new BatchInput(bench, arguments.GetRequiredValue(_paths));
        Instance[] instances = input.Instances;

        // The output of xargs does not say which file an answer is for, so the peer also runs once, untimed.
        bench.Map(instances, workers, one => bench.Judge.Examine("cadical", one, bench.Run([cadical, "-q", one.Path])));
        Markdown.Paragraph($"Files: {instances.Length}. Each of our runs starts with an empty store.");
        new Duel("satcluster batch --data --models", $"xargs -P{workers} -n1 cadical -q")
            .Run(
                arguments.GetValue(_repeats),
                () => input.Run(bench.Product, workers, "--data", bench.NewPath()),
                () => RunXargs(bench, cadical, instances, workers))
            .Print();
    }

    private static ProgramRun RunXargs(Workspace bench, string cadical, Instance[] instances, int workers)
    {
        string paths = string.Concat(instances.Select(instance => $"{instance.Path}\0"));
        ProgramRun run = bench.Run(["xargs", "-0", $"-P{workers}", "-n1", cadical, "-q"], input: paths);
        if (run.Output.AsSpan().Count("SATISFIABLE") != instances.Length)
            bench.Judge.Fault($"xargs did not answer every file ({run.Ending})");
        return run;
    }
}
