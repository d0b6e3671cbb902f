namespace SatCluster.Faults;

/// <summary>One file with what the run did and what every silo printed, in order of time.</summary>
internal sealed class Journal(string path) : IDisposable
{
    private readonly Lock _lock = new();
    private StreamWriter? _file = new(path) { AutoFlush = true };

    public void Write(string source, string? line)
    {
        lock (_lock)
        {
            if (line is not null)
                _file?.WriteLine($"{DateTime.UtcNow:HH:mm:ss.fff} {source,-6} {line}");
        }
    }

    public void Note(string line) => Write("run", line);

    public void Dispose()
    {
        lock (_lock)
        {
            _file?.Dispose();
            _file = null;
        }
    }
}
