using CsvHelper;
using SatCluster.Solver.Jobs.Options;
using SatCluster.Solver.Parallelism.Cubes;

namespace SatCluster.Client.Commands;

/// <summary>A CSV row for each cube, in the order in which workers are done with them. Any thread may write.</summary>
internal sealed class CubeLogFile : IDisposable
{
    private static readonly string[] Columns = ["worker", "depth", "ticks", "result", "method", "given", "cube"];

    private readonly Lock _lock = new();
    private readonly CsvWriter _csv;

    public CubeLogFile(string path)
    {
        _csv = CsvWriter.Create(File.Create(path), new CsvWriterOptions { Injection = CsvInjection.Escape });
        foreach (string column in Columns)
            _csv.WriteField(column);
        _csv.EndRecord();
    }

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
            _csv.EndRecord();
        }
    }

    public void Dispose() => _csv.Dispose();
}
