using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Formulas.Input;

namespace SatCluster.Solver.Formulas.Parsing;

/// <summary>
/// The reader's fast path: integers between ASCII spaces and line ends. It decides nothing else, and stops in front of
/// any word that is not plainly a literal within bounds.
/// </summary>
internal static class PlainClauses
{
    /// <summary>A sign, nine digits and the byte after them.</summary>
    private const int LongestWord = 11;

    private const ulong EachByte = 0x0101010101010101;

    /// <summary>Reads from the bytes at hand, so one call is short and the runtime soon optimises it fully.</summary>
    public static void Read(Scanner scanner, ClauseBuffer clauses, int maxVariable)
    {
        ReadOnlySpan<byte> text = scanner.Input.Peek();
        Span<Literal> literals = clauses.ReserveLiterals(text.Length / 2);
        Span<int> ends = clauses.ReserveEnds(text.Length / 2);
        int literalsBefore = clauses.LiteralCount;
        int literalCount = 0, clauseCount = 0, largest = 0, lines = 0, at = 0;
        while (at < text.Length - LongestWord)
        {
            byte first = text[at];
            if (first <= ' ')
            {
                if (first == '\n' || (first == '\r' && text[at + 1] != '\n'))
                    lines++;
                else if (first is not ((byte)' ' or (byte)'\t' or (byte)'\r'))
                    break;
                at++;
                continue;
            }

            int sign = first == '-' ? 1 : 0;
            int variable = ParseDigits(BinaryPrimitives.ReadUInt64LittleEndian(text[(at + sign)..]), out int digits);
            int end = at + sign + digits;
            if (text[end] > ' ')
            {
                if (!char.IsAsciiDigit((char)text[end]) || text[end + 1] > ' ')
                    break;
                variable = (variable * 10) + (text[end++] - '0');
            }

            if (digits == 0 || variable > maxVariable || variable < sign)
                break;

            if (variable == 0)
            {
                ends[clauseCount++] = literalsBefore + literalCount;
            }
            else
            {
                literals[literalCount++] = new Literal((2 * variable) - 2 + sign);
                if (variable > largest)
                    largest = variable;
            }

            at = text[end] == ' ' ? end + 1 : end;
        }

        clauses.Commit(literalCount, clauseCount, largest);
        scanner.Input.Skip(at);
        scanner.Line += lines;
    }

    /// <summary>The number that starts eight bytes of text, found without a branch on its length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int ParseDigits(ulong bytes, out int digits)
    {
        bytes ^= '0' * EachByte;
        ulong aboveNine = ((bytes + (0x76 * EachByte)) | bytes) & (0x80 * EachByte);
        digits = BitOperations.TrailingZeroCount(aboveNine) >> 3;

        // With the last digit in the top byte, join neighbours into numbers of two, four and eight digits.
        bytes <<= 64 - (8 * digits);
        bytes = ((bytes * 10) + (bytes >> 8)) & 0x00FF00FF00FF00FF;
        bytes = ((bytes * 100) + (bytes >> 16)) & 0x0000FFFF0000FFFF;
        return (int)((bytes * 10000) + (bytes >> 32));
    }
}
