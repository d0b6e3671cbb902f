using Microsoft.Win32.SafeHandles;

namespace SatCluster.Solver.Proofs.Pieces;

/// <summary>Where a piece is kept: in <paramref name="Bytes"/>, or else at an offset in the store's file.</summary>
internal readonly record struct StoredPiece(PieceHeader Header, byte[]? Bytes, long Offset);

/// <summary>A piece with its log's number, and its place among that log's pieces.</summary>
internal readonly record struct NumberedPiece(int Log, int Index, StoredPiece Piece);

/// <summary>
/// Holds the pieces of all logs of a job. Its one file is created on first need and has no name from then on, so
/// the operating system reclaims it however the process ends. Thread-safe.
/// </summary>
internal sealed class PieceStore(string directory) : IDisposable
{
    private const long MemoryAllowance = 1 << 20;

    private readonly Lock _lock = new();
    private SafeFileHandle? _file;
    private long _fileBytes;
    private long _memoryBytes;
    private bool _disposed;

    public long Bytes => Volatile.Read(ref _fileBytes) + Volatile.Read(ref _memoryBytes);

    /// <summary>Keeps a log's last piece in memory if there is room, which spares a small job the disk.</summary>
    public StoredPiece AddLast(PieceHeader header, ReadOnlySpan<byte> piece)
    {
        lock (_lock)
        {
            if (_memoryBytes + piece.Length <= MemoryAllowance)
            {
                _memoryBytes += piece.Length;
                return new StoredPiece(header, piece.ToArray(), 0);
            }
        }

        return Add(header, piece);
    }

    public StoredPiece Add(PieceHeader header, ReadOnlySpan<byte> piece)
    {
        try
        {
            long offset = Interlocked.Add(ref _fileBytes, piece.Length) - piece.Length;
            RandomAccess.Write(OpenFile(), piece, offset);
            return new StoredPiece(header, null, offset);
        }
        catch (Exception exception) when (ProofException.IsDiskTrouble(exception))
        {
            throw ProofException.Cannot($"write the proof log in {directory}", exception);
        }
    }

    /// <summary>Fills <paramref name="destination"/>, which has the piece's length, and verifies it.</summary>
    public void Read(StoredPiece piece, Span<byte> destination)
    {
        if (piece.Bytes is null)
            ReadFile(piece.Offset, destination);
        else
            piece.Bytes.CopyTo(destination);

        if (PieceHeader.Read(destination) != piece.Header)
            throw new ProofException("A proof log is damaged: a piece is not where it was put.");
    }

    public void Dispose()
    {
        lock (_lock)
        {
            _disposed = true;
            _file?.Dispose();
        }
    }

    private void ReadFile(long offset, Span<byte> destination)
    {
        try
        {
            for (int done = 0; done < destination.Length;)
            {
                int read = RandomAccess.Read(OpenFile(), destination[done..], offset + done);
                done += read > 0 ? read : throw new EndOfStreamException("the file is cut off");
            }
        }
        catch (Exception exception) when (ProofException.IsDiskTrouble(exception))
        {
            throw ProofException.Cannot($"read the proof log in {directory}", exception);
        }
    }

    private SafeFileHandle OpenFile()
    {
        lock (_lock)
        {
            ObjectDisposedException.ThrowIf(_disposed, this);
            if (_file is not null)
                return _file;

            string path = Path.Combine(directory, $"satcluster-{Guid.NewGuid():N}.log");
            FileOptions options = OperatingSystem.IsWindows() ? FileOptions.DeleteOnClose : FileOptions.None;
            _file = File.OpenHandle(path, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None, options);
            if (!OperatingSystem.IsWindows())
                File.Delete(path);
            return _file;
        }
    }
}
