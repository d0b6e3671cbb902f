using System.Buffers;
using System.IO.Pipelines;
using System.Security.Authentication;
using System.Security.Cryptography;

namespace SatCluster.Silo.Guards;

/// <summary>
/// What opens every connection to a silo or gateway port, before Orleans reads a byte of it. The caller sends a
/// greeting and a nonce; the silo says whether it has a token and sends a nonce. If it has one, the caller and then
/// the silo sign both nonces with it. A filter on grain calls would leave Orleans' own services open.
/// </summary>
internal static class TokenHandshake
{
    private const int NonceLength = 32;
    private const byte Open = 0;
    private const byte Guarded = 1;
    private const byte ByCaller = 2;
    private const byte BySilo = 3;

    // The last byte is the protocol's version.
    private static ReadOnlySpan<byte> Greeting => "SATCLUS1"u8;

    /// <param name="caller">The connection.</param>
    /// <param name="token">The cluster's token.</param>
    /// <param name="users">Fetches the other tokens that will do, if there are any.</param>
    /// <param name="cancellation">Ends the wait.</param>
    /// <exception cref="AuthenticationException">The caller is refused.</exception>
    /// <exception cref="IOException">The caller hung up.</exception>
    public static async Task AcceptAsync(
        IDuplexPipe caller, Token? token, Func<Task<IEnumerable<Token>>>? users, CancellationToken cancellation)
    {
        byte[] greeting = await ReadAsync(caller, Greeting.Length, cancellation);
        if (!Greeting.SequenceEqual(greeting))
            throw new AuthenticationException("it does not speak this protocol, or uses TLS where this silo does not");

        byte[] theirs = await ReadAsync(caller, NonceLength, cancellation);
        byte[] ours = RandomNumberGenerator.GetBytes(NonceLength);
        await caller.Output.WriteAsync((byte[])[token is null ? Open : Guarded, .. ours], cancellation);
        if (token is null)
            return;

        byte[] proof = await ReadAsync(caller, Token.ProofLength, cancellation);
        Token? signer = HasSigned(token) ? token
            : users is null ? null
            : (await users().WaitAsync(cancellation)).FirstOrDefault(HasSigned);
        byte[] answer = signer?.Sign([BySilo, .. theirs, .. ours]) ?? new byte[Token.ProofLength];
        await caller.Output.WriteAsync(answer, cancellation);
        if (signer is not null)
            return;

        // Hanging up first could cost the caller the answer, and so the reason.
        await ((Task)ReadAsync(caller, 1, cancellation)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        throw new AuthenticationException("its token is wrong");

        bool HasSigned(Token key) =>
            CryptographicOperations.FixedTimeEquals(proof, key.Sign([ByCaller, .. theirs, .. ours]));
    }

    /// <param name="silo">The connection.</param>
    /// <param name="token">The caller's token.</param>
    /// <param name="mayBeOpen">Whether a silo with no token will do although the caller has one.</param>
    /// <param name="cancellation">Ends the wait.</param>
    /// <exception cref="AuthenticationException">The tokens differ.</exception>
    /// <exception cref="IOException">The other side hung up, or is no silo.</exception>
    public static async Task ConnectAsync(
        IDuplexPipe silo, Token? token, bool mayBeOpen, CancellationToken cancellation)
    {
        byte[] ours = RandomNumberGenerator.GetBytes(NonceLength);
        await silo.Output.WriteAsync((byte[])[.. Greeting, .. ours], cancellation);
        byte state = (await ReadAsync(silo, 1, cancellation))[0];
        if (state is not (Open or Guarded))
            throw new IOException("The answer is not a silo's.");

        byte[] theirs = await ReadAsync(silo, NonceLength, cancellation);
        if (state == Open && token is not null && !mayBeOpen)
            throw new AuthenticationException("it has no token, and this silo has one");
        if (state == Open)
            return;
        if (token is null)
            throw new AuthenticationException("it needs a token; set SATCLUSTER_TOKEN");

        await silo.Output.WriteAsync(token.Sign([ByCaller, .. ours, .. theirs]), cancellation);
        byte[] proof = await ReadAsync(silo, Token.ProofLength, cancellation);
        if (!CryptographicOperations.FixedTimeEquals(proof, token.Sign([BySilo, .. ours, .. theirs])))
            throw new AuthenticationException("SATCLUSTER_TOKEN is not a token that it knows");
    }

    /// <summary>Leaves what follows in the pipe, for Orleans.</summary>
    public static async Task<byte[]> ReadAsync(IDuplexPipe pipe, int length, CancellationToken cancellation)
    {
        ReadOnlySequence<byte> arrived = (await pipe.Input.ReadAtLeastAsync(length, cancellation)).Buffer;
        ReadOnlySequence<byte> taken = arrived.Slice(0, Math.Min(length, arrived.Length));
        byte[] bytes = taken.ToArray();
        pipe.Input.AdvanceTo(taken.End);
        return bytes.Length == length ? bytes : throw new EndOfStreamException();
    }
}
