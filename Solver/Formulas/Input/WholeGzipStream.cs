using System.IO.Compression;

namespace SatCluster.Solver.Formulas.Input;

/// <summary>
/// A gzip decoder that proves it reached the end. <see cref="GZipStream"/> verifies checksums, but stops in silence at
/// a cut or at foreign data. So we append a member of our own: its content comes out only if every member before it
/// was whole.
/// </summary>
internal sealed class WholeGzipStream : ForwardStream
{
    private static readonly byte[] Seal = Compress(SealContent);

    private readonly InputBuffer _input;
    private readonly SealedSource _source;
    private readonly GZipStream _decoder;

    public WholeGzipStream(InputBuffer input)
    {
        _input = input;
        _source = new SealedSource(input);
        _decoder = new GZipStream(_source, CompressionMode.Decompress);
    }

    private static ReadOnlySpan<byte> SealContent => "the end of the archive"u8;

    public override int Read(Span<byte> buffer)
    {
        try
        {
            // The decoder asks for input only when it has no output left, so no content is mixed with the seal's.
            int count = _decoder.Read(buffer);
            if (_source.ReachedSeal)
                return IsSeal(buffer[..count]) ? 0 : throw new EndOfStreamException();
            if (count == 0 && !(_source.GaveOnlyZeros && _input.SkipAll(0)))
                throw new InvalidDataException("Other data follows the last member.");
            return count;
        }
        catch (InvalidDataException) when (_source.ReachedSeal)
        {
            throw new EndOfStreamException();
        }
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            _decoder.Dispose();
            _source.Dispose();
        }

        base.Dispose(disposing);
    }

    private static byte[] Compress(ReadOnlySpan<byte> content)
    {
        var member = new MemoryStream();
        using (var encoder = new GZipStream(member, CompressionLevel.Fastest))
            encoder.Write(content);
        return member.ToArray();
    }

    private bool IsSeal(ReadOnlySpan<byte> start)
    {
        Span<byte> rest = stackalloc byte[SealContent.Length + 1];
        int count = _decoder.ReadAtLeast(rest, rest.Length, throwOnEndOfStream: false);
        return SealContent.StartsWith(start) && SealContent[start.Length..].SequenceEqual(rest[..count]);
    }

    private sealed class SealedSource(InputBuffer input) : ForwardStream
    {
        private int _sealPosition;

        public bool ReachedSeal => _sealPosition > 0;

        /// <summary>Whether the last read was all zeros. A decoder that stops there has met only padding.</summary>
        public bool GaveOnlyZeros { get; private set; }

        public override int Read(Span<byte> buffer)
        {
            ReadOnlySpan<byte> bytes = input.Peek();
            bool atSeal = bytes.IsEmpty;
            if (atSeal)
                bytes = Seal.AsSpan(_sealPosition);

            bytes = bytes[..Math.Min(bytes.Length, buffer.Length)];
            int lastNonZero = bytes.LastIndexOfAnyExcept((byte)0);
            GaveOnlyZeros = lastNonZero < 0;
            int count = GaveOnlyZeros ? bytes.Length : lastNonZero + 1;
            bytes[..count].CopyTo(buffer);
            if (atSeal)
                _sealPosition += count;
            else
                input.Skip(count);
            return count;
        }
    }
}
