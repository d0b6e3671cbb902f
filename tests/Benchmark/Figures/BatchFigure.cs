using System.CommandLine;
using System.Text.Json;
using SatCluster.Benchmark.Inputs;
using SatCluster.Benchmark.Reports;
using SatCluster.Benchmark.Running;
using SatCluster.Solver.Formulas;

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
        string folder = Directory.CreateDirectory(bench.NewPath()).FullName;
        Instance[] instances =
        [
            .. Corpus.Find(arguments.GetRequiredValue(_paths))
                .Select((path, index) => Corpus.Unpack(path, Path.Combine(folder, $"{index}.cnf"), bench.Cancellation)),
        ];

        // The output of xargs does not say which file an answer is for, so the peer also runs once, untimed.
        bench.Map(instances, workers, one => bench.Judge.Examine("cadical", one, bench.Run([cadical, "-q", one.Path])));
        Markdown.Paragraph($"Files: {instances.Length}. Each of our runs starts with an empty store.");
        new Duel("satcluster batch --data --models", $"xargs -P{workers} -n1 cadical -q")
            .Run(
                arguments.GetValue(_repeats),
                () => RunBatch(bench, folder, instances, workers),
                () => RunXargs(bench, cadical, instances, workers))
            .Print();
    }

    private static ProgramRun RunBatch(Workspace bench, string folder, Instance[] instances, int workers)
    {
        string rows = bench.NewPath(".jsonl");
        string[] options = ["--out", rows, "--data", bench.NewPath(), "--models", "--workers", $"{workers}"];
        ProgramRun run = bench.Run([bench.Product, "batch", folder, .. options]);
        if (run.ExitCode != 0)
            throw new BenchmarkException($"The batch failed ({run.Ending}).");

        Dictionary<string, Instance> waiting = instances.ToDictionary(instance => instance.Path);
        foreach (Row row in File.ReadLines(rows).Select(Row.Parse))
        {
            Verdict verdict = Judge.ParseStatus(row.Status);
            if (waiting.Remove(row.File, out Instance? instance) && verdict != Verdict.Unknown)
                bench.Judge.Examine(Contestant.Ours, instance, verdict, row.Model ?? []);
            else
                bench.Judge.Fault($"the batch has a stray or undecided row for {instance?.Name ?? row.File}");
        }

        if (waiting.Count > 0)
            bench.Judge.Fault($"the batch has no row for {waiting.Count} files");
        return run;
    }

    private static ProgramRun RunXargs(Workspace bench, string cadical, Instance[] instances, int workers)
    {
        string paths = string.Concat(instances.Select(instance => $"{instance.Path}\0"));
        ProgramRun run = bench.Run(["xargs", "-0", $"-P{workers}", "-n1", cadical, "-q"], input: paths);
        if (run.Output.AsSpan().Count("SATISFIABLE") != instances.Length)
            bench.Judge.Fault($"xargs did not answer every file ({run.Ending})");
        return run;
    }

    private sealed record Row(string File, string Status, int[]? Model)
    {
        public static Row Parse(string line) => JsonSerializer.Deserialize<Row>(line, JsonSerializerOptions.Web)!;
    }
}
