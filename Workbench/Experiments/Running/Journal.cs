using System.Text.Json;
using System.Text.Json.Serialization;
using SatCluster.Silo.Inputs;
using SatCluster.Silo.Rows;

namespace SatCluster.Workbench.Experiments.Running;

/// <summary>
/// Every run that has ended in a folder, a JSON line each under a header. A line is on disk before its run is
/// reported, and only a whole line counts. One process has the file at a time. Thread-safe.
/// </summary>
internal sealed class Journal : IDisposable
{
    private const string FormatName = "satcluster-experiment";
    private const int Version = 1;

    private static readonly JsonSerializerOptions Style = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        Encoder = RowJson.Style.Encoder,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower, allowIntegerValues: false) },
    };

    private readonly Lock _gate = new();
    private readonly Dictionary<string, (RunRecord Last, int Count)> _records = [];
    private readonly string _path;
    private readonly FileStream _file;

    /// <exception cref="IOException">The file is in use, or cannot be written.</exception>
    /// <exception cref="InvalidDataException">It is damaged, foreign or newer. It is left as it is.</exception>
    public Journal(string path)
    {
        _path = path;
        _file = Open(path);
        try
        {
            Id = Load();
        }
        catch
        {
            _file.Dispose();
            throw;
        }
    }

    /// <summary>Tells this folder's jobs on a cluster from those of any other.</summary>
    public string Id { get; }

    public RunRecord? LastOf(PlannedRun run) => Find(run).Last;

    public int AttemptsAt(PlannedRun run) => Find(run).Count;

    public void Add(RunRecord record)
    {
        lock (_gate)
        {
            Append(record);
            Remember(record);
        }
    }

    public void Dispose() => _file.Dispose();

    private static FileStream Open(string path)
    {
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0);
        }
        catch (Exception cause) when (cause is IOException or UnauthorizedAccessException)
        {
            string hint = cause is IOException && File.Exists(path) ? " Is another experiment using it?" : "";
            throw new IOException($"cannot write {path}: {InputException.CauseOf(cause)}{hint}", cause);
        }
    }

    private (RunRecord? Last, int Count) Find(PlannedRun run)
    {
        lock (_gate)
            return _records.GetValueOrDefault(run.Key);
    }

    private void Remember(RunRecord record) =>
        _records[record.Key] = (record, _records.GetValueOrDefault(record.Key).Count + 1);

    private string Load()
    {
        if (_file.Length == 0)
        {
            var fresh = new Header(FormatName, Version, Guid.NewGuid().ToString("N"));
            Append(fresh);
            return fresh.Id!;
        }

        byte[] bytes = new byte[_file.Length];
        _file.ReadExactly(bytes);
        int first = bytes.AsSpan().IndexOf((byte)'\n') + 1;
        Header? header = Parse<Header>(bytes.AsSpan(0, first));
        if (header is { Format: FormatName, Version: > Version })
            throw new InvalidDataException($"{_path} has version {header.Version}, which needs a newer satcluster");
        if (header is not { Format: FormatName, Version: Version, Id: { } id })
            throw new InvalidDataException($"{_path} is not the journal of an experiment; choose another --out");

        int start = first;
        for (int line = 2; bytes.AsSpan(start).IndexOf((byte)'\n') is >= 0 and var length; line++, start += length + 1)
        {
            Remember(Parse<RunRecord>(bytes.AsSpan(start, length))
                ?? throw new InvalidDataException($"{_path}: line {line} is damaged; delete it to repeat its run"));
        }

        // What follows the last line end is a write that was cut short.
        _file.SetLength(start);
        _file.Position = start;
        return id;
    }

    private static T? Parse<T>(ReadOnlySpan<byte> line)
        where T : class
    {
        try
        {
            return JsonSerializer.Deserialize<T>(line, Style);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private void Append<T>(T entry)
    {
        long whole = _file.Position;
        try
        {
            _file.Write([.. JsonSerializer.SerializeToUtf8Bytes(entry, Style), (byte)'\n']);
            _file.Flush(flushToDisk: true);
        }
        catch (IOException cause)
        {
            _file.SetLength(whole);
            throw new IOException($"cannot write {_path}: {cause.Message}", cause);
        }
    }

    private sealed record Header(string Format, int Version, string? Id = null);
}
