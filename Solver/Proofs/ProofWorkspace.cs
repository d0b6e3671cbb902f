using SatCluster.Solver.Proofs.Pieces;

namespace SatCluster.Solver.Proofs;

/// <summary>The proof logs of one job. They are gone once it is disposed or the process ends. Thread-safe.</summary>
internal sealed class ProofWorkspace : IDisposable
{
    private readonly Lock _lock = new();
    private readonly List<ProofLog> _logs = [];
    private readonly PieceStore _store;

    /// <summary>Keeps large logs in <paramref name="parentDirectory"/>, or else in the temporary directory.</summary>
    public ProofWorkspace(string? parentDirectory)
    {
        if (parentDirectory is not null && !Directory.Exists(parentDirectory))
            throw ProofException.Cannot($"keep proof logs in {parentDirectory}", new DirectoryNotFoundException());
        _store = new PieceStore(parentDirectory ?? Path.GetTempPath());
    }

    /// <summary>The size of all finished pieces; of everything logged, once the logs are closed.</summary>
    public long LogBytes => _store.Bytes;

    /// <summary>Opens a log with an id range of its own.</summary>
    public ProofLog OpenLog()
    {
        lock (_lock)
        {
            if (_logs.Count == ClauseId.MaxLog)
                throw new ProofException($"A job cannot have more than {ClauseId.MaxLog:N0} proof logs.");
            var log = new ProofLog(_store, _logs.Count + 1);
            _logs.Add(log);
            return log;
        }
    }

    /// <summary>Readers for logs 1, 2 and so on, which must all be closed.</summary>
    public LogReader[] OpenReaders()
    {
        lock (_lock)
            return [.. _logs.Select(log => log.OpenReader())];
    }

    public void Dispose() => _store.Dispose();
}
