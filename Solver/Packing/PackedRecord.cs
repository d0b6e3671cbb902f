using System.Numerics;
using System.Runtime.InteropServices;

namespace SatCluster.Solver.Packing;

/// <summary>A version, and then numbers and arrays, for what a kind of job sends and stores as plain bytes.</summary>
internal static class PackedRecord
{
    public static byte[] Pack(int version, Action<BinaryWriter> write)
    {
        var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.WriteNumbers(version);
        write(writer);
        return bytes.ToArray();
    }

    /// <exception cref="InvalidDataException">The bytes are of another version, too few or too many.</exception>
    public static T Unpack<T>(byte[] bytes, string subject, int version, Func<BinaryReader, T> read)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        try
        {
            if (reader.ReadNumber() is var found && found != version)
                throw new InvalidDataException($"The {subject} has version {found}; this program reads {version}.");
            T value = read(reader);
            return reader.BaseStream.Position == bytes.Length ? value : throw new FormatException();
        }
        catch (Exception failure) when (failure is EndOfStreamException or FormatException)
        {
            throw new InvalidDataException($"The {subject} is damaged.", failure);
        }
    }

    public static void WriteNumbers(this BinaryWriter writer, params ReadOnlySpan<long> numbers)
    {
        foreach (long number in numbers)
            writer.Write7BitEncodedInt64(number);
    }

    public static long ReadNumber(this BinaryReader reader) =>
        reader.Read7BitEncodedInt64() is >= 0 and var number ? number : throw new FormatException();

    /// <summary>A number below <paramref name="count"/>.</summary>
    public static int ReadIndex(this BinaryReader reader, int count) =>
        reader.ReadNumber() is var number && number < count ? (int)number : throw new FormatException();

    public static void WriteItems<T>(this BinaryWriter writer, ReadOnlySpan<T> items)
        where T : unmanaged
    {
        writer.WriteNumbers(items.Length);
        writer.Write(MemoryMarshal.AsBytes(items));
    }

    public static T[] ReadItems<T>(this BinaryReader reader)
        where T : unmanaged
    {
        var items = new T[reader.ReadIndex((int)reader.BaseStream.Length)];
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(items.AsSpan()));
        return items;
    }

    public static void WriteBig(this BinaryWriter writer, BigInteger number) =>
        writer.WriteItems<byte>(number.ToByteArray());

    public static BigInteger ReadBig(this BinaryReader reader) => new(reader.ReadItems<byte>());
}
