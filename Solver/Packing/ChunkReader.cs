using SatCluster.Solver.Proofs.Pieces;

namespace SatCluster.Solver.Packing;

/// <summary>
/// Reads what a <see cref="ChunkWriter"/> wrote, holding one chunk at a time. Whatever does not fit the format is an
/// <see cref="InvalidDataException"/>.
/// </summary>
internal sealed class ChunkReader : IDisposable
{
    private readonly IEnumerator<byte[]> _chunks;
    private readonly string _subject;
    private readonly CancellationToken _cancellation;
    private byte[] _chunk = [];
    private int _position;

    /// <param name="chunks">In order.</param>
    /// <param name="subject">What errors call the data.</param>
    /// <param name="version">The only version of the format that the caller reads.</param>
    /// <param name="cancellation">Noticed once a chunk.</param>
    public ChunkReader(
        IEnumerable<byte[]> chunks, string subject, int version, CancellationToken cancellation = default)
    {
        _chunks = chunks.GetEnumerator();
        _subject = subject;
        _cancellation = cancellation;
        if (Read() is var found && found != version)
            throw new InvalidDataException($"The {subject} has format version {found}; this program reads {version}.");
    }

    public long Read()
    {
        if (_position + PackedNumber.MaxBytes <= _chunk.Length)
            return PackedNumber.Read(_chunk, ref _position);

        if (IsAtEnd())
            throw Damaged();

        // The last numbers of a chunk lack the slack that reading needs.
        Span<byte> padded = stackalloc byte[PackedNumber.MaxBytes];
        _chunk.AsSpan(_position, Math.Min(padded.Length, _chunk.Length - _position)).CopyTo(padded);
        int length = 0;
        long value = PackedNumber.Read(padded, ref length);
        _position += length;
        return _position <= _chunk.Length ? value : throw Damaged();
    }

    public int ReadInt(int max = int.MaxValue) => Read() is var value && value <= max ? (int)value : throw Damaged();

    public void ExpectEnd()
    {
        if (!IsAtEnd())
            throw Damaged();
    }

    public InvalidDataException Damaged() => new($"The {_subject} is damaged.");

    public void Dispose() => _chunks.Dispose();

    private bool IsAtEnd()
    {
        while (_position == _chunk.Length)
        {
            _cancellation.ThrowIfCancellationRequested();
            if (!_chunks.MoveNext())
                return true;
            (_chunk, _position) = (_chunks.Current, 0);
        }

        return false;
    }
}
