using System.IO.Hashing;
using SatCluster.Solver.Formulas.Input;

namespace SatCluster.Workbench.Inputs;

/// <summary>
/// An archive member, held to the length and checksum that the archive states. The framework's readers check neither,
/// and would hand over a cut-off or damaged formula as if it were whole.
/// </summary>
internal sealed class MemberStream(Stream source, long length, uint? checksum) : ForwardStream
{
    private readonly Crc32? _crc = checksum is null ? null : new Crc32();
    private long _taken;
    private ReadOnlyMemory<byte> _peeked;

    /// <summary>The first bytes, which stay to be read.</summary>
    public ReadOnlySpan<byte> Peek(int count)
    {
        byte[] head = new byte[Math.Min(count, length)];
        _peeked = head.AsMemory(0, ReadAtLeast(head, head.Length, throwOnEndOfStream: false));
        return _peeked.Span;
    }

    public override int Read(Span<byte> buffer)
    {
        if (!_peeked.IsEmpty)
        {
            int copied = Math.Min(buffer.Length, _peeked.Length);
            _peeked.Span[..copied].CopyTo(buffer);
            _peeked = _peeked[copied..];
            return copied;
        }

        int count = source.Read(buffer);
        _taken += count;
        _crc?.Append(buffer[..count]);
        if (count == 0 && !buffer.IsEmpty)
            CheckWhole();
        return count;
    }

    private void CheckWhole()
    {
        if (_taken != length)
            throw new InvalidDataException($"the archive holds {_taken} of this member's {length} bytes");
        if (_crc?.GetCurrentHashAsUInt32() != checksum)
            throw new InvalidDataException("the member does not match its checksum");
    }
}
