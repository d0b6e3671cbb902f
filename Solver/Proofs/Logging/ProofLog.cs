using System.Buffers;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Proofs.Pieces;

namespace SatCluster.Solver.Proofs.Logging;

/// <summary>
/// One worker's log: steps fill a buffer, which goes to the store as a piece. <see cref="Add"/> throws
/// <see cref="ProofException"/> when the disk fails. <see cref="Dispose"/> leaves a failure for assembly to report.
/// One thread adds steps, and any may <see cref="Cut"/>.
/// </summary>
internal sealed class ProofLog(PieceStore store, int number) : IProofLog, IDisposable
{
    private const int PieceBytes = 256 << 10;

    private readonly Lock _lock = new();
    private readonly List<StoredPiece> _pieces = [];
    private byte[] _buffer = [];
    private int _length = PieceHeader.Size;
    private long _nextId = ClauseId.Of(number, 0);
    private int _pieceSteps;
    private int _piecesCut;
    private long _pieceClock;
    private ProofException? _failure;
    private volatile bool _closed;

    public long Clock { get; private set; }

    public long Add(ReadOnlySpan<Literal> clause, ReadOnlySpan<long> hints)
    {
        long room = LoggedStep.MaxLength(clause.Length, hints.Length);
        lock (_lock)
        {
            if (room > _buffer.Length - _length)
                StartPiece(room);

            Clock++;
            _length += LoggedStep.Write(_buffer.AsSpan(_length), _nextId, Clock - _pieceClock, clause, hints);
            _pieceSteps++;
            return _nextId++;
        }
    }

    /// <summary>Ends the present piece, and lists the pieces that no earlier cut has listed.</summary>
    public void Cut(List<NumberedPiece> pieces)
    {
        lock (_lock)
        {
            if (_failure is not null)
                throw _failure;

            EndPiece(isLast: false);
            for (; _piecesCut < _pieces.Count; _piecesCut++)
                pieces.Add(new NumberedPiece(number, _piecesCut, _pieces[_piecesCut]));
        }
    }

    public void Observe(long clock) => Clock = Math.Max(Clock, clock);

    public LogReader OpenReader()
    {
        if (!_closed)
            throw new InvalidOperationException("A proof log must be closed before it is read.");
        return _failure is null ? new LogReader(store, _pieces) : throw _failure;
    }

    public void Dispose()
    {
        try
        {
            lock (_lock)
                EndPiece(isLast: true);
        }
        catch (Exception exception) when (exception is ProofException or ObjectDisposedException)
        {
            // Only a proof would miss the last piece, and a disposed workspace is asked for none.
        }

        _closed = true;
    }

    private void StartPiece(long room)
    {
        ObjectDisposedException.ThrowIf(_closed, this);
        if (_failure is not null)
            throw _failure;
        if (PieceHeader.Size + room > Array.MaxLength)
            throw new ProofException("A proof step is too large to log.");

        EndPiece(isLast: false);
        _buffer = ArrayPool<byte>.Shared.Rent((int)Math.Max(PieceBytes, PieceHeader.Size + room));
        _pieceClock = Clock;
    }

    private void EndPiece(bool isLast)
    {
        if (_pieceSteps == 0)
            return;

        try
        {
            var header = new PieceHeader(_length, _pieceSteps, _nextId - _pieceSteps, _pieceClock);
            Span<byte> piece = _buffer.AsSpan(0, _length);
            header.Write(piece);
            _pieces.Add(isLast ? store.AddLast(header, piece) : store.Add(header, piece));
        }
        catch (ProofException exception)
        {
            _failure = exception;
            throw;
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(_buffer);
            (_buffer, _length, _pieceSteps) = ([], PieceHeader.Size, 0);
        }
    }
}
