using System.Text;

namespace SatCluster.Solver.Formulas.Input;

/// <summary>Turns a user's file, whatever its compression and encoding, into bytes in which ASCII is ASCII.</summary>
internal static class TextInput
{
    private const int MaxBytesAfterError = 1 << 24;

    /// <summary>Runs <paramref name="parse"/> on the text, and leaves the source open.</summary>
    /// <exception cref="FormulaException">The source, its archive or its text is at fault.</exception>
    public static T Parse<T>(
        Stream source, string name, long maxBytes, Func<Scanner, T> parse, CancellationToken cancellation)
    {
        InputBuffer? text = null;
        Scanner? scanner = null;
        try
        {
            text = Decompression.Open(source, leaveOpen: true, out Compression format, cancellation);
            var archive = text.Source as DecompressingStream;
            text.Limit = maxBytes;
            int atHand = text.Peek().Length;
            bool isLengthKnown = format == Compression.None && source.CanSeek;
            text.CheckLimit(atHand + (isLengthKnown ? source.Length - source.Position : 0));
            if (DetectWideEncoding(text.Peek(4)) is { } encoding)
                text = Transcode(text, encoding, cancellation);

            scanner = new Scanner(text, name, archive);
            try
            {
                return parse(scanner);
            }
            catch (FormulaException) when (format != Compression.None)
            {
                // Damage shows first as nonsense in the text. The checksum that follows names the real cause.
                long end = text.Position + MaxBytesAfterError;
                while (text.Position < end && text.Peek() is { IsEmpty: false } rest)
                    text.Skip(rest.Length);
                throw;
            }
        }
        catch (Exception failure) when (failure is InvalidDataException or IOException)
        {
            throw new FormulaException(name, scanner?.Line ?? 1, failure.Message, failure);
        }
        catch (OutOfMemoryException failure)
        {
            throw new FormulaException(name, scanner?.Line ?? 1, "the input does not fit in memory", failure);
        }
        finally
        {
            text?.Dispose();
        }
    }

    // Without a byte-order mark, the zeros in the first character, which is ASCII, give the encoding away.
    private static Encoding? DetectWideEncoding(ReadOnlySpan<byte> start) => start switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
        _ => null,
    };

    private static InputBuffer Transcode(InputBuffer text, Encoding encoding, CancellationToken cancellation) =>
        new(Encoding.CreateTranscodingStream(text, encoding, Encoding.UTF8), leaveOpen: false, cancellation);
}
