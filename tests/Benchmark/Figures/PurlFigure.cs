using System.CommandLine;
using System.Text.Json;
using SatCluster.Benchmark.Inputs;
using SatCluster.Benchmark.Running;
using SatCluster.Solver.Formulas;
using static SatCluster.Benchmark.Reports.Markdown;

namespace SatCluster.Benchmark.Figures;

/// <summary>A cell with a confirmed count runs on all its files, and a difference is a fault.</summary>
internal sealed class PurlFigure : Figure
{
    private const int ConfirmedTimeout = 600;

    private static readonly string[] TimedFamilies = ["uuf50", "uuf100"];

    private static readonly Procedure[] Procedures =
    [
        new("slur", ["--engine=slur"], row => row.Slur),
        new("solve-rem-lit --purl 1", ["--engine=solve-rem-lit", "--purl=1"], row => row.LevelOne, IsTimed: true),
        new("solve-rem-lit --purl 2", ["--engine=solve-rem-lit", "--purl=2"], row => row.LevelTwo),
    ];

    private readonly Argument<string> _satlib = new("satlib")
    {
        Description = "A folder with a folder or tar archive for each family, such as uuf50",
    };

    private readonly Option<int> _sample;
    private readonly Option<int> _timeout;
    private readonly Option<int> _workers;

    public PurlFigure()
        : base("purl", "The tables of Portillo and Rodrigues, beside the published counts")
    {
        Add(_satlib);
        _sample = Declare("--sample", "The most files for a cell without a star", 20);
        _timeout = Declare("--timeout", "Seconds for each of those files", 60);
        _workers = Declare("--workers", "Files at a time", 2);
    }

    protected override void Measure(ParseResult arguments, Workspace bench)
    {
        string root = arguments.GetRequiredValue(_satlib);
        int sample = arguments.GetValue(_sample), timeout = arguments.GetValue(_timeout);
        Dictionary<string, string[]> files =
            PurlTables.Rows.ToDictionary(row => row.Family, row => SatlibFolder.FilesOf(bench, root, row.Family));
        if (files.Values.All(family => family.Length == 0))
            throw new BenchmarkException($"{root} has none of the families {string.Join(", ", files.Keys)}.");

        Paragraph(
            "Counts are satisfied / refuted / given up. A star marks a count of refuted files that an independent " +
            $"implementation has confirmed, and runs on all files. Other cells run on the first {sample} files by " +
            $"name, for {timeout} s each. Seconds are summed over the files.");
        var batches = new Batches(bench, arguments.GetValue(_workers));
        foreach (Procedure procedure in Procedures)
        {
            Trial[] trials = [.. PurlTables.Rows.Select(row => Plan(row, procedure.CellOf(row)))];
            Paragraph($"### {procedure.Name}");
            foreach (var group in trials.GroupBy(trial => (trial.IsStarred, IsTimed: IsTimed(procedure, trial))))
            {
                double seconds = batches.Run(procedure, [.. group], group.Key.IsStarred ? ConfirmedTimeout : timeout);
                if (group.Key.IsTimed)
                    Paragraph($"{string.Join(" and ", TimedFamilies)}, as one batch: {seconds:F1} s of wall time.");
            }

            Table(
                ["family", "files run", "published", "here", "out of time", "seconds", "refuted"],
                trials.Select(trial => Describe(bench, procedure, trial, files[trial.Row.Family].Length)));
        }

        Trial Plan(PurlTables.Row row, PurlTables.Cell? cell) =>
            new(row, cell, cell?.Confirmed is null ? [.. files[row.Family].Take(sample)] : files[row.Family]);
    }

    private static bool IsTimed(Procedure procedure, Trial trial) =>
        procedure.IsTimed && trial.Files.Length > 0 && TimedFamilies.Contains(trial.Row.Family);

    private static string[] Describe(Workspace bench, Procedure procedure, Trial trial, int available)
    {
        string published = trial.Cell is { } cell ? $"{cell.Satisfied} / {cell.Refuted} / {cell.GivenUp}" : "-";
        if (available == 0)
            return [trial.Row.Family, "not in the folder", published, "-", "-", "-", ""];

        int refuted = trial.Results.Count(result => result.Verdict == Verdict.Unsatisfiable);
        int satisfied = trial.Results.Count(result => result.Verdict == Verdict.Satisfiable);
        int givenUp = trial.Results.Count(result => result.GaveUp);
        string verdict = "";
        if (trial.Cell?.Confirmed is int confirmed)
        {
            verdict = $"{confirmed}* {(refuted == confirmed ? "matches" : "DIFFERS")}";
            if (refuted != confirmed)
                bench.Judge.Fault($"{procedure.Name} refutes {refuted} of {trial.Row.Family}, not {confirmed}");
        }

        return
        [
            trial.Row.Family,
            trial.Files.Length == available ? $"all {available}" : $"sample: {trial.Files.Length} of {available}",
            published,
            $"{satisfied} / {refuted} / {givenUp}",
            $"{trial.Files.Length - satisfied - refuted - givenUp}",
            Number(trial.Results.Sum(result => result.Seconds)),
            verdict,
        ];
    }

    private sealed record Procedure(
        string Name, string[] Flags, Func<PurlTables.Row, PurlTables.Cell?> CellOf, bool IsTimed = false);

    private sealed record Trial(PurlTables.Row Row, PurlTables.Cell? Cell, string[] Files)
    {
        public bool IsStarred => Cell?.Confirmed is not null;

        public List<(Verdict Verdict, bool GaveUp, double Seconds)> Results { get; } = [];
    }

    private sealed class Batches(Workspace bench, int workers)
    {
        private readonly Dictionary<string, Instance> _unpacked = [];

        /// <summary>Fills in the trials' results with one batch, and returns its wall time.</summary>
        public double Run(Procedure procedure, Trial[] trials, int timeout)
        {
            var byPath = trials
                .SelectMany(trial => trial.Files.Select(file => (Trial: trial, Instance: Unpack(file, trial.Row))))
                .ToDictionary(job => job.Instance.Path);
            if (byPath.Count == 0)
                return 0;

            string list = bench.NewPath(".txt"), rows = bench.NewPath(".jsonl");
            File.WriteAllLines(list, byPath.Keys);
            string[] flags =
                ["--list", list, "--out", rows, "--models", $"--workers={workers}", $"--timeout={timeout}"];
            ProgramRun run = bench.Run([bench.Product, "batch", .. flags, .. procedure.Flags], limit: 1_000_000);
            if (run.ExitCode != 0)
                throw new BenchmarkException($"The batch for {procedure.Name} failed ({run.Ending}).");

            foreach (JsonElement row in File.ReadLines(rows).Select(line => JsonElement.Parse(line)))
            {
                (Trial trial, Instance instance) = byPath[row.GetProperty("file").GetString()!];
                Verdict claimed = Judge.ParseStatus(row.GetProperty("status").GetString());
                int[] model = claimed == Verdict.Satisfiable ? row.GetProperty("model").Deserialize<int[]>()! : [];
                trial.Results.Add((
                    bench.Judge.Examine(Contestant.Ours, instance, claimed, model),
                    row.GetProperty("reason").GetString()?.Contains("gave up") ?? false,
                    row.GetProperty("seconds").GetDouble()));
            }

            Console.Error.WriteLine($"{procedure.Name}: {byPath.Count} files in {run.Seconds:F1} s");
            return run.Seconds;
        }

        private Instance Unpack(string file, PurlTables.Row row)
        {
            if (!_unpacked.TryGetValue(file, out Instance? plain))
                _unpacked[file] = plain = Corpus.Unpack(file, bench.NewPath(".cnf"), bench.Cancellation);
            return plain with { Known = row.Answer };
        }
    }
}
