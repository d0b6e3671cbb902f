using System.Globalization;
using CsvHelper;

namespace SatCluster.Silo.Rows;

/// <summary>RFC 4180 rows under a header. Text that a spreadsheet would run as a formula is escaped.</summary>
internal sealed class CsvRowWriter : IRowWriter
{
    private static readonly string[] Columns =
    [
        "file", "status", "seconds", "method", "cubes", "ticks", "error", "reason", "id", "options", "seed", "version",
        "reused", "proof", "closed_share", "seconds_left", "rules", "makespan", "model", "count", "warning",
    ];

    private readonly CsvWriter _csv;

    public CsvRowWriter(Stream output)
    {
        _csv = CsvWriter.Create(output, new CsvWriterOptions { Injection = CsvInjection.Escape }, leaveOpen: true);
        foreach (string column in Columns)
            _csv.WriteField(column);
        EndRecord();
    }

    public void Write(ResultRow row)
    {
        _csv.WriteField(row.File);
        _csv.WriteField(row.StatusName);
        _csv.WriteField(row.Seconds, "0.######");
        _csv.WriteField(row.Method);
        _csv.WriteField(row.Cubes);
        _csv.WriteField(row.Ticks);
        _csv.WriteField(row.Error);
        _csv.WriteField(row.Reason);
        _csv.WriteField(row.Id);
        _csv.WriteField(row.Options.AsSpan());
        _csv.WriteField(row.Seed);
        _csv.WriteField(row.Version);
        _csv.WriteField(row.Reused ? "true" : "false");
        _csv.WriteField(row.Proof);
        _csv.WriteField(row.ClosedShare?.ToString("G6", null));
        _csv.WriteField(row.SecondsLeft?.ToString("0.###", null));
        _csv.WriteField(row.Rules);
        _csv.WriteField(row.Makespan?.ToString(CultureInfo.InvariantCulture));

        // In brackets as in JSON, because a cell that starts with a minus sign would be escaped.
        _csv.WriteField(row.Model is null ? "" : $"[{string.Join(',', row.Model)}]");
        _csv.WriteField(row.Count);
        _csv.WriteField(row.Warning);
        EndRecord();
    }

    public void Dispose() => _csv.Dispose();

    private void EndRecord()
    {
        _csv.EndRecord();
        _csv.Flush();
    }
}
