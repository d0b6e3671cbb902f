using System.Buffers;
using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace SatCluster.Solver.Proofs.Assembling;

/// <summary>Buffers the numbers and marks of LRAT and DRAT, as text or binary. No number but an end is 0.</summary>
internal sealed class ProofOutput(Stream stream, bool binary) : IDisposable
{
    private const int BufferBytes = 256 << 10;
    private const int MaxNumberBytes = 16;
    private const int NumbersPerBatch = 1024;

    // The four decimal digits of 0 to 9999, one a byte, the most significant lowest.
    private static readonly uint[] FourDigits = TabulateDigits();

    private readonly byte[] _buffer = ArrayPool<byte>.Shared.Rent(BufferBytes);
    private int _length;

    public bool IsBinary => binary;

    public void BeginAddition() => Write(binary ? "a"u8 : ""u8);

    public void BeginDeletion() => Write(binary ? "d"u8 : "d "u8);

    public void EndList() => Write(binary ? "\0"u8 : "0 "u8);

    public void EndLine() => Write(binary ? "\0"u8 : "0\n"u8);

    public void WriteNumbers(params ReadOnlySpan<int> numbers)
    {
        while (!numbers.IsEmpty)
        {
            ReadOnlySpan<int> batch = numbers[..Math.Min(numbers.Length, NumbersPerBatch)];
            Span<byte> room = Reserve(batch.Length * MaxNumberBytes);
            _length += binary ? EncodeBinary(batch, room) : EncodeText(batch, room);
            numbers = numbers[batch.Length..];
        }
    }

    public void Flush()
    {
        stream.Write(_buffer, 0, _length);
        stream.Flush();
        _length = 0;
    }

    public void Dispose() => ArrayPool<byte>.Shared.Return(_buffer);

    // Signs and lengths vary unpredictably, so both encoders store a whole word and then advance by its used part.
    private static int EncodeText(ReadOnlySpan<int> numbers, Span<byte> bytes)
    {
        const ulong Zeros = 0x3030_3030_3030_3030;
        uint[] table = FourDigits;
        int position = 0;
        foreach (int number in numbers)
        {
            bytes[position] = (byte)'-';
            position += number >>> 31;
            uint size = SizeOf(number);
            if (size < 100_000_000)
            {
                uint high = size / 10_000;
                ulong digits = table[high] | ((ulong)table[size - (high * 10_000)] << 32);
                int leadingZeros = BitOperations.TrailingZeroCount(digits) >> 3;
                ulong text = (digits | Zeros) >> (8 * leadingZeros);
                BinaryPrimitives.WriteUInt64LittleEndian(bytes.Slice(position, sizeof(ulong)), text);
                position += sizeof(ulong) - leadingZeros;
            }
            else
            {
                position += EncodeLongText(size, bytes[position..]);
            }

            bytes[position++] = (byte)' ';
        }

        return position;
    }

    private static int EncodeLongText(uint size, Span<byte> bytes)
    {
        int length = size < 1_000_000_000 ? 9 : 10;
        for (int index = length - 1; index >= 0; index--, size /= 10)
            bytes[index] = (byte)('0' + (size % 10));
        return length;
    }

    // Twice the size plus the sign, in groups of seven bits; the top bit of a byte says that another follows.
    private static int EncodeBinary(ReadOnlySpan<int> numbers, Span<byte> bytes)
    {
        int position = 0;
        foreach (int number in numbers)
        {
            ulong code = (2 * SizeOf(number)) + (uint)(number >>> 31);
            ulong groups = (code & 0x7F) | ((code << 1) & 0x7F00) | ((code << 2) & 0x7F_0000)
                | ((code << 3) & 0x7F00_0000) | ((code << 4) & 0x7F_0000_0000);
            int extraBytes = BitOperations.Log2(groups) >> 3;
            groups |= 0x8080_8080 & ((1UL << (8 * extraBytes)) - 1);
            BinaryPrimitives.WriteUInt64LittleEndian(bytes.Slice(position, sizeof(ulong)), groups);
            position += extraBytes + 1;
        }

        return position;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint SizeOf(int number) => (uint)((number ^ (number >> 31)) - (number >> 31));

    private static uint[] TabulateDigits()
    {
        uint[] table = new uint[10_000];
        for (uint value = 1; value < table.Length; value++)
            table[value] = (table[value / 10] >> 8) | ((value % 10) << 24);
        return table;
    }

    private void Write(ReadOnlySpan<byte> mark)
    {
        mark.CopyTo(Reserve(mark.Length));
        _length += mark.Length;
    }

    private Span<byte> Reserve(int bytes)
    {
        if (_length + bytes > _buffer.Length)
            Flush();
        return _buffer.AsSpan(_length);
    }
}
