using System.Buffers;

namespace SatCluster.Solver.Proofs.Pieces;

/// <summary>Reads a closed log's steps by index. It holds one piece, so it suits a walk in either direction.</summary>
internal sealed class LogReader(PieceStore store, IReadOnlyList<StoredPiece> pieces) : IDisposable
{
    private byte[] _bytes = [];
    private int[] _offsets = [];
    private int _piece = pieces.Count - 1;
    private PieceHeader _loaded;

    public long Steps { get; } = pieces.Count == 0 ? 0 : EndOf(pieces[^1].Header);

    /// <summary>The step, which stays valid until the next call.</summary>
    public LoggedStep Read(int index)
    {
        if (index < ClauseId.IndexOf(_loaded.FirstId) || index >= EndOf(_loaded))
            Load(index);
        int within = index - (int)ClauseId.IndexOf(_loaded.FirstId);
        return new LoggedStep(_bytes.AsSpan(_offsets[within]), _loaded.FirstId + within);
    }

    public long ClockOf(int index) => Read(index).Elapsed + _loaded.Clock;

    public void Dispose()
    {
        ArrayPool<byte>.Shared.Return(_bytes);
        ArrayPool<int>.Shared.Return(_offsets);
        (_bytes, _offsets, _loaded) = ([], [], default);
    }

    private static long EndOf(PieceHeader header) => ClauseId.IndexOf(header.FirstId) + header.Steps;

    private void Load(int index)
    {
        while (index < ClauseId.IndexOf(pieces[_piece].Header.FirstId))
            _piece--;
        while (index >= EndOf(pieces[_piece].Header))
            _piece++;

        Dispose();
        PieceHeader header = pieces[_piece].Header;
        _bytes = ArrayPool<byte>.Shared.Rent(header.Length + PackedNumber.MaxBytes);
        _offsets = ArrayPool<int>.Shared.Rent(header.Steps);
        store.Read(pieces[_piece], _bytes.AsSpan(0, header.Length));
        for (int step = 0, offset = PieceHeader.Size; step < header.Steps; step++)
        {
            _offsets[step] = offset;
            offset += new LoggedStep(_bytes.AsSpan(offset), header.FirstId + step).Length;
        }

        _loaded = header;
    }
}
