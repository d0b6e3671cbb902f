using System.Buffers.Binary;
using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Solver.Proofs.Pieces;

/// <summary>
/// One step inside a piece. Two 32-bit offsets, to its hints and to its end, let a reader skip what it does not
/// need. Packed numbers follow: the time since the piece's clock, the literals' codes, and the hints.
/// </summary>
/// <param name="bytes">From the step's first byte to at least a packed number's slack beyond its last.</param>
/// <param name="id">The step's id.</param>
internal readonly ref struct LoggedStep(ReadOnlySpan<byte> bytes, long id)
{
    private const int OffsetsSize = 2 * sizeof(int);
    private const long CandidateMark = 0;

    private readonly ReadOnlySpan<byte> _bytes = bytes;

    /// <summary>The size in bytes, which also bounds the number of literals and of hints.</summary>
    public int Length => BinaryPrimitives.ReadInt32LittleEndian(_bytes[sizeof(int)..]);

    public long Elapsed
    {
        get
        {
            int position = OffsetsSize;
            return PackedNumber.Read(_bytes, ref position);
        }
    }

    private int HintsStart => BinaryPrimitives.ReadInt32LittleEndian(_bytes);

    /// <summary>The most bytes that writing a step touches. A RAT candidate takes one more than other hints.</summary>
    public static long MaxLength(int literals, int hints) =>
        OffsetsSize + ((PackedNumber.MaxBytes + 1) * (1L + literals + hints));

    /// <summary>Returns the step's length.</summary>
    public static int Write(
        Span<byte> bytes, long id, long elapsed, ReadOnlySpan<Literal> clause, ReadOnlySpan<long> hints)
    {
        int position = PackedNumber.Write(bytes, OffsetsSize, elapsed);
        foreach (Literal literal in clause)
            position = PackedNumber.Write(bytes, position, literal.Code);
        BinaryPrimitives.WriteInt32LittleEndian(bytes, position);

        foreach (long hint in hints)
        {
            long cited = hint;
            if (cited <= 0)
            {
                position = PackedNumber.Write(bytes, position, CandidateMark);
                cited = -cited;
            }

            // An odd code is a distance back in this log and an even one an id. Which it is cannot be predicted,
            // so a mask makes the choice.
            long ownMask = (ClauseId.LogOf(cited ^ id) - 1) >> 31;
            long number = cited ^ ((cited ^ (id - cited)) & ownMask);
            position = PackedNumber.Write(bytes, position, (number << 1) - ownMask);
        }

        BinaryPrimitives.WriteInt32LittleEndian(bytes[sizeof(int)..], position);
        return position;
    }

    /// <summary>Returns the number of literals.</summary>
    public int ReadLiteralCodes(Span<int> codes)
    {
        int position = OffsetsSize;
        PackedNumber.Read(_bytes, ref position);
        int count = 0;
        for (int end = HintsStart; position < end;)
            codes[count++] = (int)PackedNumber.Read(_bytes, ref position);
        return count;
    }

    /// <summary>Reads the hints as slots, negated for a RAT candidate, and returns their number.</summary>
    public int ReadHints(SlotMap map, Span<int> slots)
    {
        ReadOnlySpan<byte> bytes = _bytes;
        long ownId = id;
        int count = 0;
        for (int position = HintsStart, end = Length; position < end;)
        {
            long code = PackedNumber.Read(bytes, ref position);
            int sign = 1;
            if (code == CandidateMark)
            {
                code = PackedNumber.Read(bytes, ref position);
                sign = -1;
            }

            long number = code >> 1;
            slots[count++] = sign * map.SlotOf(number ^ ((number ^ (ownId - number)) & -(code & 1)));
        }

        return count;
    }
}
