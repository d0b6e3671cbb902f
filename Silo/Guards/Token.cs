using System.Security.Cryptography;
using System.Text;
using SatCluster.Remote;

namespace SatCluster.Silo.Guards;

/// <summary>The secret of a cluster, or of one of its users. Only its SHA-256 is kept.</summary>
internal sealed class Token(byte[] hash)
{
    public const int ProofLength = HMACSHA256.HashSizeInBytes;

    public Token(string text)
        : this(HashOf(text))
    {
    }

    public byte[] Hash => hash;

    public static Token? From(ClientOptions options) => options.CheckedToken() is { } set ? new Token(set) : null;

    /// <summary>Takes the same time wherever the texts differ.</summary>
    public bool Matches(string offered) => CryptographicOperations.FixedTimeEquals(hash, HashOf(offered));

    /// <summary>Shows that one has the token, and does not give it away.</summary>
    public byte[] Sign(ReadOnlySpan<byte> challenge) => HMACSHA256.HashData(hash, challenge);

    private static byte[] HashOf(string text) => SHA256.HashData(Encoding.UTF8.GetBytes(text));
}
