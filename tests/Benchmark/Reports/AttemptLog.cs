using CsvHelper;
using SatCluster.Benchmark.Running;

namespace SatCluster.Benchmark.Reports;

/// <summary>Appends each run to a CSV file as it ends, so that a stopped race loses nothing. Thread-safe.</summary>
internal sealed class AttemptLog(string? path)
{
    private readonly Lock _gate = new();

    public Attempt Append(Attempt attempt)
    {
        if (path is null)
            return attempt;

        lock (_gate)
        {
            using var file = new FileStream(path, FileMode.Append);
            using var rows = CsvWriter.Create(file, new CsvWriterOptions { Injection = CsvInjection.Escape }, true);
            if (file.Length == 0)
                Write(rows, ["file", "solver", "seed", "verdict", "seconds", "conflicts", "propagations", "ticks"]);
            string[] counts = [$"{attempt.Conflicts}", $"{attempt.Propagations}", $"{attempt.Ticks}"];
            string[] outcome = [$"{attempt.Verdict}", $"{attempt.Seconds:F3}"];
            Write(rows, [attempt.File, attempt.Solver, $"{attempt.Seed}", .. outcome, .. counts]);
        }

        return attempt;
    }

    private static void Write(CsvWriter rows, string[] fields)
    {
        foreach (string field in fields)
            rows.WriteField(field);
        rows.EndRecord();
    }
}
