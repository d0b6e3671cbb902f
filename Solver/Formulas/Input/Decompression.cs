using System.Buffers.Binary;
using System.Numerics;

namespace SatCluster.Solver.Formulas.Input;

internal enum Compression
{
    None,
    Gzip,
    Xz,
    Lzma,
    Bzip2,
    Zstd,
}

/// <summary>Undoes gzip, xz, lzma, bzip2 and zstd, which it knows by their first bytes.</summary>
internal static class Decompression
{
    /// <summary>Properties, dictionary size and content size. No other format needs more to be recognised.</summary>
    public const int LzmaHeaderLength = 13;

    /// <summary>
    /// The content of <paramref name="source"/>, compressed or not. Reading it throws an
    /// <see cref="InvalidDataException"/> if the archive is cut off, corrupt or followed by other data, so only a
    /// caller that reads to the end knows that what it got is whole.
    /// </summary>
    public static InputBuffer Open(Stream source, bool leaveOpen = true, CancellationToken cancellation = default) =>
        Open(source, leaveOpen, out _, cancellation);

    public static InputBuffer Open(
        Stream source, bool leaveOpen, out Compression format, CancellationToken cancellation)
    {
        var input = new InputBuffer(source, leaveOpen, cancellation);
        try
        {
            format = Detect(input.Peek(LzmaHeaderLength));
        }
        catch
        {
            input.Dispose();
            throw;
        }

        return format == Compression.None
            ? input
            : new InputBuffer(new DecompressingStream(input, format), leaveOpen: false, cancellation);
    }

    public static Compression Detect(ReadOnlySpan<byte> start) => start switch
    {
        [0x1F, 0x8B, ..] => Compression.Gzip,
        [0xFD, (byte)'7', (byte)'z', (byte)'X', (byte)'Z', ..] => Compression.Xz,
        [(byte)'B', (byte)'Z', (byte)'h', >= (byte)'1' and <= (byte)'9', ..] => Compression.Bzip2,
        [0x28, 0xB5, 0x2F, 0xFD, ..] or [>= 0x50 and <= 0x5F, 0x2A, 0x4D, 0x18, ..] => Compression.Zstd,
        _ => IsLzmaHeader(start) ? Compression.Lzma : Compression.None,
    };

    // The format has no magic number, but encoders write only round dictionary sizes and plausible lengths.
    private static bool IsLzmaHeader(ReadOnlySpan<byte> start)
    {
        if (start.Length < LzmaHeaderLength || start[0] >= 9 * 5 * 5)
            return false;

        int dictionary = BinaryPrimitives.ReadInt32LittleEndian(start[1..]);
        long length = BinaryPrimitives.ReadInt64LittleEndian(start[5..]);
        bool isRound = dictionary >> BitOperations.TrailingZeroCount(dictionary) is 1 or 3;
        return dictionary >= 4096 && isRound && length is -1 or (> 0 and < 1L << 38);
    }
}
