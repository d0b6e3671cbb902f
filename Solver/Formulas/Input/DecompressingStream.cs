using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using SharpCompress.Compressors;
using SharpCompress.Compressors.BZip2;
using SharpCompress.Compressors.LZMA;
using SharpCompress.Compressors.Xz;

namespace SatCluster.Solver.Formulas.Input;

/// <summary>
/// The content of all the streams in an archive, one after another. The libraries' decoders stop after the first, and
/// fail in many ways; here every failure is an <see cref="InvalidDataException"/> that names the format.
/// </summary>
internal sealed class DecompressingStream(InputBuffer input, Compression format) : ForwardStream
{
    // The library refuses a frame that asks for more.
    private const long LargestZstdWindow = 1 << 27;

    private Stream? _decoder;
    private long _windowLeft;

    /// <summary>Pays for a decoder's window as it fills.</summary>
    public ReadingBudget? Budget { get; set; }

    private string Name => format.ToString().ToLowerInvariant();

    public override int Read(Span<byte> buffer)
    {
        while (!buffer.IsEmpty && (_decoder is not null || HasAnotherStream()))
        {
            int count = Decode(buffer);
            long filled = Math.Min(count, _windowLeft);
            _windowLeft -= filled;
            Budget?.Spend(filled);
            if (count > 0)
                return count;

            _decoder!.Dispose();
            _decoder = null;
        }

        return 0;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            _decoder?.Dispose();
            input.Dispose();
        }

        base.Dispose(disposing);
    }

    private bool HasAnotherStream()
    {
        // Zeros are padding: xz allows them between streams, and tar adds them to fill a block.
        if (input.Position > 0 && input.SkipAll(0))
            return false;

        return Decompression.Detect(input.Peek(Decompression.LzmaHeaderLength)) == format
            ? true
            : throw new InvalidDataException($"the {Name} archive is corrupt: other data follows its end");
    }

    private int Decode(Span<byte> buffer)
    {
        try
        {
            _decoder ??= OpenDecoder();
            return _decoder.Read(buffer);
        }
        catch (Exception failure) when (!input.SourceFailed)
        {
            string cause = failure switch
            {
                OutOfMemoryException => "needs more memory than there is",
                _ when failure.Message.Contains("dictionary size", StringComparison.OrdinalIgnoreCase) =>
                    "has a dictionary of over 64 MiB, or is corrupt: unpack it first",
                EndOfStreamException => "is truncated",
                _ when input.IsExhausted => "is truncated or corrupt",
                _ => "is corrupt",
            };
            throw new InvalidDataException($"the {Name} archive {cause}", failure);
        }
    }

    private Stream OpenDecoder()
    {
        input.EndIsUnexpected = format != Compression.Zstd;
        _windowLeft = format switch
        {
            Compression.Lzma => BinaryPrimitives.ReadInt32LittleEndian(input.Peek(Decompression.LzmaHeaderLength)[1..]),
            Compression.Zstd => LargestZstdWindow,

            // Each block names a window of its own, which the library does not tell.
            Compression.Xz => long.MaxValue,
            _ => 0,
        };
        return format switch
        {
            Compression.Gzip => new WholeGzipStream(input),
            Compression.Xz => OpenXz(),
            Compression.Lzma => OpenLzma(),
            Compression.Bzip2 => OpenBzip2(),
            _ => OpenZstd(),
        };
    }

    // A method for each library, so that the runtime loads only the one in use.
#pragma warning disable CA1859 // A concrete return type would load the library along with the caller.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private Stream OpenXz() => new XZStream(input);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private Stream OpenBzip2() =>
        BZip2Stream.Create(input, CompressionMode.Decompress, decompressConcatenated: false, leaveOpen: true);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private Stream OpenZstd() => new ZstdSharp.DecompressionStream(input, checkEndOfStream: true, leaveOpen: true);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private Stream OpenLzma()
    {
        byte[] header = new byte[Decompression.LzmaHeaderLength];
        input.ReadExactly(header);
        long length = BinaryPrimitives.ReadInt64LittleEndian(header.AsSpan(5));
        return LzmaStream.Create(header[..5], input, inputSize: -1, length, leaveOpen: true);
    }
#pragma warning restore CA1859
}
