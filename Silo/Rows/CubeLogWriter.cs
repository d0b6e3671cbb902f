using CsvHelper;
using SatCluster.Solver.Jobs.Options;
using SatCluster.Solver.Parallelism.Cubes;

namespace SatCluster.Silo.Rows;

/// <summary>A CSV row for each cube, in the order in which workers are done with them. Any thread may write.</summary>
internal sealed class CubeLogWriter : IDisposable
{
    private static readonly string[] Columns =
        ["worker", "depth", "ticks", "result", "method", "given", "cube", "seconds", "conflicts"];

    private readonly Lock _lock = new();
    private readonly CsvWriter _csv;

    public CubeLogWriter(Stream output, bool leaveOpen)
    {
        _csv = CsvWriter.Create(output, new CsvWriterOptions { Injection = CsvInjection.Escape }, leaveOpen);
        foreach (string column in Columns)
            _csv.WriteField(column);
        _csv.EndRecord();
    }

    /// <summary>Others may read the file while it grows.</summary>
    public static CubeLogWriter Create(string path) =>
        new(new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.Read), leaveOpen: false);

    public void Write(CubeRecord cube)
    {
        // In brackets, because a cell that starts with a minus sign would be escaped.
        string literals = $"[{string.Join(',', cube.Literals)}]";
        lock (_lock)
        {
            _csv.WriteField(cube.Worker);
            _csv.WriteField(cube.Depth);
            _csv.WriteField(cube.Ticks);
            _csv.WriteField(KebabCase.Of(cube.Result));
            _csv.WriteField(cube.Method);
            _csv.WriteField(cube.Given);
            _csv.WriteField(literals);
            _csv.WriteField(cube.Seconds, "0.######");
            _csv.WriteField(cube.Conflicts);
            _csv.EndRecord();
        }
    }

    public void Flush() => _csv.Flush();

    public void Dispose() => _csv.Dispose();
}
