using System.Security.Cryptography;
using System.Text;
using SatCluster.Remote;

namespace SatCluster.Silo.Guards;

/// <summary>The secret that a cluster and its callers share. Only its hash is kept.</summary>
internal sealed class Token(string text)
{
    public const int ProofLength = HMACSHA256.HashSizeInBytes;

    private readonly byte[] _hash = HashOf(text);

    public static Token? From(ClientOptions options) => options.CheckedToken() is { } set ? new Token(set) : null;

    /// <summary>Takes the same time wherever the texts differ.</summary>
    public bool Matches(string offered) => CryptographicOperations.FixedTimeEquals(_hash, HashOf(offered));

    /// <summary>Shows that one has the token, and does not give it away.</summary>
    public byte[] Sign(ReadOnlySpan<byte> challenge) => HMACSHA256.HashData(_hash, challenge);

    private static byte[] HashOf(string text) => SHA256.HashData(Encoding.UTF8.GetBytes(text));
}
