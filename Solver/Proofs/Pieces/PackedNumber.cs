using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace SatCluster.Solver.Proofs.Pieces;

/// <summary>
/// A number below 2^61 in one to eight bytes, of which the lowest three bits give the length. Unlike LEB128 it is
/// coded without a branch, but always touches <see cref="MaxBytes"/> bytes, so buffers need that much slack.
/// </summary>
internal static class PackedNumber
{
    public const int MaxBytes = 8;

    /// <summary>Returns the position after the number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Write(Span<byte> bytes, int position, long value)
    {
        int extraBytes = (BitOperations.Log2((ulong)value) + 3) >> 3;
        BinaryPrimitives.WriteInt64LittleEndian(bytes.Slice(position, MaxBytes), (value << 3) | (uint)extraBytes);
        return position + extraBytes + 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Read(ReadOnlySpan<byte> bytes, ref int position)
    {
        ulong word = BinaryPrimitives.ReadUInt64LittleEndian(bytes.Slice(position, MaxBytes));
        int extraBytes = (int)word & 7;
        position += extraBytes + 1;
        return (long)((word & (ulong.MaxValue >> (56 - (8 * extraBytes)))) >> 3);
    }
}
