using System.Security.Cryptography;
using System.Text;
using SatCluster.Grains.Storage;

namespace SatCluster.Silo.Stores.Sql;

/// <summary>
/// The SHA-256 of a row's name and bytes, so that bytes in the wrong place count as damaged too. PostgreSQL can compute
/// it, which a migration needs.
/// </summary>
internal static class Checksum
{
    public static byte[] Of(string name, byte[] bytes)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(Encoding.UTF8.GetBytes(name));
        hash.AppendData(bytes);
        return hash.GetHashAndReset();
    }

    public static bool Holds(string name, byte[] bytes, Row row, int column) =>
        !row.IsNull(column) && Of(name, bytes).AsSpan().SequenceEqual(row.Bytes(column));

    /// <summary>As <see cref="JobSchema.PartName"/>.</summary>
    public static string NameOf(string job, PartKey key) => $"{job} {key.Kind:D} {key.Series} {key.Index} ";
}
