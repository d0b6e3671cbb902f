using SatCluster.Solver.Proofs.Pieces;

namespace SatCluster.Solver.Proofs.Logging;

/// <summary>
/// The proof logs of one job in one process. They are gone once it is disposed or the process ends, so a cluster copies
/// their pieces to its store, and imports those of other processes before assembly. Thread-safe.
/// </summary>
internal sealed class ProofWorkspace : IDisposable
{
    private readonly Lock _lock = new();
    private readonly Dictionary<int, ProofLog> _logs = [];
    private readonly Dictionary<int, List<StoredPiece>> _imported = [];
    private readonly PieceStore _store;
    private int _nextLog;

    /// <param name="parentDirectory">Where to keep large logs, or null for the temporary directory.</param>
    /// <param name="firstLog">The number from which logs count up, unless they are given one.</param>
    public ProofWorkspace(string? parentDirectory, int firstLog = 1)
    {
        if (parentDirectory is not null && !Directory.Exists(parentDirectory))
            throw ProofException.Cannot($"keep proof logs in {parentDirectory}", new DirectoryNotFoundException());
        _store = new PieceStore(parentDirectory ?? Path.GetTempPath());
        _nextLog = firstLog;
    }

    /// <summary>Those of the workers' formula. Each is the same in every log, even one that was added.</summary>
    public int CommonVariables { get; set; }

    /// <summary>The size of all finished pieces; of everything logged, once the logs are closed.</summary>
    public long LogBytes => _store.Bytes;

    /// <summary>Opens a log with an id range of its own. No other log of the job may have its number.</summary>
    public ProofLog OpenLog(int? number = null)
    {
        lock (_lock)
        {
            int chosen = number ?? _nextLog++;
            if (chosen > ClauseId.MaxLog)
                throw new ProofException($"A job cannot have more than {ClauseId.MaxLog:N0} proof logs.");
            var log = new ProofLog(_store, chosen);
            _logs.Add(chosen, log);
            return log;
        }
    }

    /// <summary>Whether the log was opened here.</summary>
    public bool Owns(int log)
    {
        lock (_lock)
            return _logs.ContainsKey(log);
    }

    /// <summary>
    /// The pieces that no earlier cut has listed, each log's in order. With those, they hold every step that was
    /// logged here before the call, and so all that such a step cites from here.
    /// </summary>
    public List<NumberedPiece> Cut()
    {
        var pieces = new List<NumberedPiece>();
        lock (_lock)
        {
            foreach (ProofLog log in _logs.Values)
                log.Cut(pieces);
        }

        return pieces;
    }

    public byte[] Export(StoredPiece piece)
    {
        byte[] bytes = new byte[piece.Header.Length];
        _store.Read(piece, bytes);
        return bytes;
    }

    /// <summary>Takes the next piece of a log that another process wrote.</summary>
    public void Import(ReadOnlySpan<byte> piece)
    {
        PieceHeader header = PieceHeader.Read(piece);
        int log = ClauseId.LogOf(header.FirstId);
        lock (_lock)
        {
            if (!_imported.TryGetValue(log, out List<StoredPiece>? pieces))
                _imported[log] = pieces = [];

            long expected = pieces is [.., { Header: var last }] ? last.FirstId + last.Steps : ClauseId.Of(log, 0);
            if (header.FirstId != expected || _logs.ContainsKey(log))
                throw new ProofException("A proof log is damaged: a piece is missing or out of place.");
            pieces.Add(_store.Add(header, piece));
        }
    }

    /// <summary>Readers for logs 1, 2 and so on, which must all be closed. A number not in use has no steps.</summary>
    public LogReader[] OpenReaders()
    {
        lock (_lock)
        {
            var readers = new LogReader[_logs.Keys.Concat(_imported.Keys).DefaultIfEmpty().Max()];
            for (int number = 1; number <= readers.Length; number++)
            {
                readers[number - 1] = _logs.TryGetValue(number, out ProofLog? log)
                    ? log.OpenReader()
                    : new LogReader(_store, _imported.GetValueOrDefault(number) ?? []);
            }

            return readers;
        }
    }

    public void Dispose() => _store.Dispose();
}
