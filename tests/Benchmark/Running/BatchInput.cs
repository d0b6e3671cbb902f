using System.Text.Json;
using SatCluster.Benchmark.Inputs;
using SatCluster.Solver.Formulas;

namespace SatCluster.Benchmark.Running;

/// <summary>A folder of unpacked formulas, on which `batch` is run and its rows are judged.</summary>
internal sealed class BatchInput
{
    private readonly Workspace _bench;
    private readonly string _folder;

    public BatchInput(Workspace bench, string[] paths)
    {
        _bench = bench;
        _folder = Directory.CreateDirectory(bench.NewPath()).FullName;
        Instances = [.. Corpus.Find(paths).Select(Unpack)];
    }

    public Instance[] Instances { get; }

    public ProgramRun Run(string program, int workers, params string[] options)
    {
        string rows = _bench.NewPath(".jsonl");
        ProgramRun run =
            _bench.Run([program, "batch", _folder, "--out", rows, "--models", "--workers", $"{workers}", .. options]);
        if (run.ExitCode != 0)
            throw new BenchmarkException($"The batch failed ({run.Ending}).");

        Dictionary<string, Instance> waiting = Instances.ToDictionary(instance => instance.Path);
        foreach (Row row in File.ReadLines(rows).Select(Row.Parse))
        {
            Verdict verdict = Judge.ParseStatus(row.Status);
            if (waiting.Remove(row.File, out Instance? instance) && verdict != Verdict.Unknown)
                _bench.Judge.Examine(Contestant.Ours, instance, verdict, row.Model ?? []);
            else
                _bench.Judge.Fault($"the batch has a stray or undecided row for {instance?.Name ?? row.File}");
        }

        if (waiting.Count > 0)
            _bench.Judge.Fault($"the batch has no row for {waiting.Count} files");
        return run;
    }

    private Instance Unpack(string path, int index) =>
        Corpus.Unpack(path, Path.Combine(_folder, $"{index}.cnf"), _bench.Cancellation);

    private sealed record Row(string File, string Status, int[]? Model)
    {
        public static Row Parse(string line) => JsonSerializer.Deserialize<Row>(line, JsonSerializerOptions.Web)!;
    }
}
