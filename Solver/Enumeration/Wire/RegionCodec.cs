using System.Numerics;
using System.Runtime.InteropServices;
using SatCluster.Solver.Formulas.Clauses;
using static SatCluster.Solver.Enumeration.RegionMessage;

namespace SatCluster.Solver.Enumeration;

/// <summary>Puts a <see cref="RegionMessage"/> into bytes, which HTTP and Orleans carry alike.</summary>
internal static class RegionCodec
{
    private const byte Version = 1;

    private enum Kind : byte
    {
        Upload = 0,
        Serve = 1,
        Close = 2,
        Served = 3,
        Failed = 4,
        Notice = 5,
    }

    public static byte[] Pack(RegionMessage message)
    {
        var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(Version);
        switch (message)
        {
            case Upload upload:
                writer.Numbers((long)Kind.Upload, upload.Session, upload.MemoryLimit, upload.Index, upload.Count);
                writer.Items<byte>(upload.Chunk);
                break;
            case Serve(var session, var worker, var lease):
                writer.Numbers((long)Kind.Serve, session, worker, lease.Epoch);
                writer.Region(lease.Region);
                writer.Numbers(lease.Ticks, lease.MostModels, lease.Share ? 1 : 0);
                break;
            case Close close:
                writer.Numbers((long)Kind.Close, close.Session);
                break;
            case Served(var result):
                writer.Numbers((long)Kind.Served);
                writer.Result(result);
                break;
            case Failed failed:
                writer.Numbers((long)Kind.Failed);
                writer.Write(failed.Cause);
                break;
            case Notice notice:
                writer.Numbers((long)Kind.Notice, (long)notice.What, notice.Detail);
                break;
        }

        return bytes.ToArray();
    }

    /// <exception cref="InvalidDataException">The bytes are no message of this version.</exception>
    public static RegionMessage Unpack(byte[] bytes)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        try
        {
            RegionMessage message = reader.ReadByte() == Version
                ? reader.Message()
                : throw new InvalidDataException("client and silo enumerate by different versions of the protocol");
            return reader.BaseStream.Position == bytes.Length ? message : throw new FormatException();
        }
        catch (Exception failure) when (failure is IOException or FormatException or OverflowException)
        {
            throw new InvalidDataException("the message is damaged", failure);
        }
    }

    private static RegionMessage Message(this BinaryReader reader) => checked((Kind)reader.Int()) switch
    {
        Kind.Upload => new Upload(reader.Long(), reader.Long(), reader.Int(), reader.Int(), reader.Items<byte>()),
        Kind.Serve => new Serve(
            reader.Long(),
            reader.Int(),
            new RegionLease(reader.Long(), reader.Region(), reader.Long(), reader.Long(), reader.Int() == 1)),
        Kind.Close => new Close(reader.Long()),
        Kind.Served => new Served(reader.Result()),
        Kind.Failed => new Failed(reader.ReadString()),
        Kind.Notice => new Notice((RegionNotice)reader.Int(), reader.Long()),
        _ => throw new FormatException(),
    };

    private static void Result(this BinaryWriter writer, RegionResult result)
    {
        writer.Items<byte>(result.Found.ToByteArray());
        writer.Numbers(result.Parts.Length);
        Array.ForEach(result.Parts, writer.Region);
        writer.Items<byte>(result.Factor.ToByteArray());
        writer.Numbers(result.AreIndependent ? 1 : 0, result.Models.Count);
        writer.Items<byte>(result.Models.Rows);
    }

    private static RegionResult Result(this BinaryReader reader)
    {
        var found = new BigInteger(reader.Items<byte>());
        List<Region> parts = [];
        for (int count = reader.Int(); parts.Count < count;)
            parts.Add(reader.Region());
        return new RegionResult(found, [.. parts])
        {
            Factor = new BigInteger(reader.Items<byte>()),
            AreIndependent = reader.Int() == 1,
            Models = new ModelBatch(reader.Int(), reader.Items<byte>()),
        };
    }

    private static void Region(this BinaryWriter writer, Region region)
    {
        writer.Items<Literal>(region.Path);
        writer.Items<byte>(Array.ConvertAll(region.Open, Convert.ToByte));
        writer.Items<Variable>(region.Scope);
    }

    private static Region Region(this BinaryReader reader) => new(
        reader.Items<Literal>(), Array.ConvertAll(reader.Items<byte>(), Convert.ToBoolean), reader.Items<Variable>());

    private static void Numbers(this BinaryWriter writer, params ReadOnlySpan<long> numbers)
    {
        foreach (long number in numbers)
            writer.Write7BitEncodedInt64(number);
    }

    private static long Long(this BinaryReader reader) =>
        reader.Read7BitEncodedInt64() is >= 0 and var number ? number : throw new FormatException();

    private static int Int(this BinaryReader reader) => checked((int)reader.Long());

    private static void Items<T>(this BinaryWriter writer, ReadOnlySpan<T> items)
        where T : unmanaged
    {
        writer.Numbers(items.Length);
        writer.Write(MemoryMarshal.AsBytes(items));
    }

    private static T[] Items<T>(this BinaryReader reader)
        where T : unmanaged
    {
        int count = reader.Int();
        T[] items = count <= reader.BaseStream.Length ? new T[count] : throw new FormatException();
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(items.AsSpan()));
        return items;
    }
}
