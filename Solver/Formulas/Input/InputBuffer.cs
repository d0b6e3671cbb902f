using System.Buffers;

namespace SatCluster.Solver.Formulas.Input;

/// <summary>A pooled window on a stream, which lets its reader look ahead without seeking.</summary>
internal sealed class InputBuffer(Stream source, bool leaveOpen, CancellationToken cancellation) : ForwardStream
{
    /// <summary>The furthest that one can look ahead.</summary>
    public const int Capacity = 1 << 16;

    private byte[] _bytes = ArrayPool<byte>.Shared.Rent(Capacity);
    private int _start;
    private int _end;
    private long _fetched;
    private bool _exhausted;

    public Stream Source => source;

    /// <summary>The most bytes that the source may hold. More raise an <see cref="InvalidDataException"/>.</summary>
    public long Limit { get; set; } = long.MaxValue;

    /// <summary>Whether reading at the end throws, for decoders that would take -1 for data.</summary>
    public bool EndIsUnexpected { get; set; }

    /// <summary>Whether a read or a peek has asked for more than the source had.</summary>
    public bool IsExhausted => _exhausted && _start == _end;

    /// <summary>Whether the source itself threw, as opposed to a decoder that reads from here.</summary>
    public bool SourceFailed { get; private set; }

    public override long Position => _fetched - (_end - _start);

    /// <summary>The bytes at hand: at least <paramref name="count"/>, unless the source ends first.</summary>
    public ReadOnlySpan<byte> Peek(int count = 1)
    {
        if (_end - _start < count && !_exhausted)
            Fetch(count);
        return new ReadOnlySpan<byte>(_bytes, _start, _end - _start);
    }

    /// <summary>Moves past bytes that <see cref="Peek"/> has shown.</summary>
    public void Skip(int count) => _start += count;

    /// <summary>Moves past a run of one byte, and tells whether the source ends there.</summary>
    public bool SkipAll(byte value)
    {
        for (ReadOnlySpan<byte> bytes = Peek(); !bytes.IsEmpty; bytes = Peek())
        {
            int other = bytes.IndexOfAnyExcept(value);
            Skip(other < 0 ? bytes.Length : other);
            if (other >= 0)
                return false;
        }

        return true;
    }

    /// <summary>Fills the whole buffer unless the source ends: some decoders take a short read for the end.</summary>
    public override int Read(Span<byte> buffer)
    {
        int filled = 0;
        while (filled < buffer.Length && Peek() is { IsEmpty: false } bytes)
        {
            int count = Math.Min(bytes.Length, buffer.Length - filled);
            bytes[..count].CopyTo(buffer[filled..]);
            Skip(count);
            filled += count;
        }

        return filled == 0 && !buffer.IsEmpty && EndIsUnexpected ? throw new EndOfStreamException() : filled;
    }

    public override int ReadByte() => _start < _end ? _bytes[_start++] : base.ReadByte();

    public void CheckLimit(long length)
    {
        if (length > Limit)
            throw new InvalidDataException($"the input is larger than the limit of {Limit} bytes");
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing && _bytes.Length > 0)
        {
            ArrayPool<byte>.Shared.Return(_bytes);
            _bytes = [];
            _start = _end = 0;
            if (!leaveOpen)
                source.Dispose();
        }

        base.Dispose(disposing);
    }

    private void Fetch(int count)
    {
        ObjectDisposedException.ThrowIf(_bytes.Length == 0, this);
        Buffer.BlockCopy(_bytes, _start, _bytes, 0, _end - _start);
        _end -= _start;
        _start = 0;
        while (_end < count && !_exhausted)
        {
            SourceFailed = true;
            cancellation.ThrowIfCancellationRequested();
            int read = source.Read(_bytes, _end, Capacity - _end);
            SourceFailed = false;
            _exhausted = read == 0;
            _end += read;
            _fetched += read;
            CheckLimit(_fetched);
        }
    }
}
