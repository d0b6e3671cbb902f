using System.Numerics;
using static System.Buffers.Binary.BinaryPrimitives;

namespace SatCluster.Solver.Proofs.Pieces;

/// <summary>Opens a piece: consecutive steps of one log, which can be read without any other piece.</summary>
/// <param name="Length">The piece's size in bytes, header included.</param>
/// <param name="Steps">How many steps follow.</param>
/// <param name="FirstId">The first step's id; the others count up from it.</param>
/// <param name="Clock">The logical time before the first step.</param>
internal readonly record struct PieceHeader(int Length, int Steps, long FirstId, long Clock)
{
    public const int Size = 32;
    private const byte Version = 1;
    private const int ChecksummedFrom = 8;

    private static ReadOnlySpan<byte> Magic => "SCP"u8;

    /// <summary>Reads the header of a whole piece and verifies the piece against it.</summary>
    public static PieceHeader Read(ReadOnlySpan<byte> piece)
    {
        if (piece.Length < Size || !piece.StartsWith(Magic))
            throw new ProofException("A proof log is damaged: a piece has no header.");
        if (piece[3] != Version)
            throw new ProofException($"A proof log has format version {piece[3]}; this program reads {Version}.");
        if (ReadInt32LittleEndian(piece[8..]) != piece.Length || ReadUInt32LittleEndian(piece[4..]) != Checksum(piece))
            throw new ProofException("A proof log is damaged: a piece does not match its checksum.");

        return new PieceHeader(
            piece.Length,
            ReadInt32LittleEndian(piece[12..]),
            ReadInt64LittleEndian(piece[16..]),
            ReadInt64LittleEndian(piece[24..]));
    }

    /// <summary>Fills in the header of a piece whose steps are in place.</summary>
    public void Write(Span<byte> piece)
    {
        Magic.CopyTo(piece);
        piece[3] = Version;
        WriteInt32LittleEndian(piece[8..], Length);
        WriteInt32LittleEndian(piece[12..], Steps);
        WriteInt64LittleEndian(piece[16..], FirstId);
        WriteInt64LittleEndian(piece[24..], Clock);
        WriteUInt32LittleEndian(piece[4..], Checksum(piece));
    }

    private static uint Checksum(ReadOnlySpan<byte> piece)
    {
        uint crc = uint.MaxValue;
        ReadOnlySpan<byte> rest = piece[ChecksummedFrom..];
        for (; rest.Length >= sizeof(ulong); rest = rest[sizeof(ulong)..])
            crc = BitOperations.Crc32C(crc, ReadUInt64LittleEndian(rest));
        foreach (byte value in rest)
            crc = BitOperations.Crc32C(crc, value);
        return ~crc;
    }
}
