using SatCluster.Solver.Proofs.Pieces;

namespace SatCluster.Solver.Packing;

/// <summary>
/// Packs numbers into chunks that are small enough for one message or one row of a store. No number spans two chunks,
/// and the first is the version of the format.
/// </summary>
internal sealed class ChunkWriter
{
    public const int ChunkBytes = 1 << 20;

    private readonly List<byte[]> _chunks = [];
    private readonly CancellationToken _cancellation;
    private byte[] _buffer = new byte[1 << 10];
    private int _length;

    public ChunkWriter(int version, CancellationToken cancellation = default)
    {
        _cancellation = cancellation;
        Write(version);
    }

    /// <param name="value">From 0 to 2^61 - 1.</param>
    public void Write(long value)
    {
        if (_length + PackedNumber.MaxBytes > _buffer.Length)
            MakeRoom();
        _length = PackedNumber.Write(_buffer, _length, value);
    }

    /// <summary>All the chunks, of which there is at least one. The writer must not be used again.</summary>
    public List<byte[]> Finish()
    {
        _chunks.Add(_buffer[.._length]);
        return _chunks;
    }

    private void MakeRoom()
    {
        _cancellation.ThrowIfCancellationRequested();
        if (_buffer.Length < ChunkBytes)
        {
            Array.Resize(ref _buffer, 4 * _buffer.Length);
            return;
        }

        _chunks.Add(_buffer[.._length]);
        _length = 0;
    }
}
