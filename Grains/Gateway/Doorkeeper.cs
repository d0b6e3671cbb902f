using System.Buffers.Text;
using System.Collections.Concurrent;
using System.Diagnostics;
using System.Security.Cryptography;
using System.Text;
using SatCluster.Grains.Common;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Interfaces.People;
using SatCluster.Grains.Storage;

namespace SatCluster.Grains.Gateway;

/// <summary>
/// Tells who shows a secret, and gives secrets out. Each is 256 random bits, so a plain hash keeps it safe. Any thread
/// may call it.
/// </summary>
internal sealed class Doorkeeper(IJobStore store, NodeSettings settings)
{
    private const string TokenPrefix = "sct_";
    private const string SessionPrefix = "scs_";
    private const int MostRemembered = 10_000;

    // How long another silo may take to notice a revocation.
    private static readonly TimeSpan Trust = TimeSpan.FromSeconds(1);

    private volatile ConcurrentDictionary<string, (Caller Caller, long Asked)> _known = new();

    /// <exception cref="GatewayException">Nobody has that secret.</exception>
    public async ValueTask<Caller> IdentifyAsync(string secret)
    {
        if (settings.TokenHash is null || IsClusterToken(secret))
            return Caller.Admin;

        // An answer that a revocation has overtaken goes into a table that nobody reads any more.
        (var known, string hash) = (_known, HashOf(secret));
        if (known.TryGetValue(hash, out (Caller Caller, long Asked) seen)
            && Stopwatch.GetElapsedTime(seen.Asked) < Trust)
        {
            return seen.Caller;
        }

        long asked = Stopwatch.GetTimestamp();
        Caller caller = await FindAsync(secret) ?? throw new GatewayException(
            Refusal.Unauthenticated,
            secret.Length == 0 ? "this silo needs a token: set SATCLUSTER_TOKEN, or send 'Authorization: Bearer TOKEN'"
            : IsSession(secret) ? "the session has ended: sign in again"
            : secret.StartsWith(TokenPrefix, StringComparison.Ordinal) ? "the token is wrong, or was revoked"
            : "the token is wrong");
        if (known.Count >= MostRemembered)
            known.Clear();
        known[hash] = (caller, asked);
        return caller;
    }

    public bool IsClusterToken(string secret) =>
        CryptographicOperations.FixedTimeEquals(settings.TokenHash, SHA256.HashData(Encoding.UTF8.GetBytes(secret)));

    /// <summary>The SHA-256 of each user's token, by which one may connect as an Orleans client.</summary>
    public async Task<byte[][]> TokenHashesAsync() =>
        [.. (await store.Users.ListAsync()).Select(user => Convert.FromHexString(user.TokenHash))];

    public async Task<string> AddUserAsync(string name, Role role)
    {
        Arguments.CheckUser(name, role);
        if (settings.TokenHash is null)
        {
            throw new GatewayException(
                Refusal.Conflict,
                "this cluster lets anyone in as an admin: start its silos with SATCLUSTER_TOKEN first");
        }

        string token = NewSecret(TokenPrefix);
        return name != Caller.AdminName && await store.Users.AddAsync(new Caller(name, role), HashOf(token))
            ? token
            : throw new GatewayException(Refusal.Conflict, $"the name {name} is taken");
    }

    public async Task RemoveUserAsync(string name)
    {
        Arguments.CheckUser(name, Role.User);
        if (name == Caller.AdminName)
        {
            throw new GatewayException(
                Refusal.Conflict, "admin is whoever has the silos' SATCLUSTER_TOKEN: change that");
        }

        bool existed = await store.Users.RemoveAsync(name);
        _known = new();
        if (!existed)
            throw new GatewayException(Refusal.NotFound, $"there is no user {name}");
    }

    public async Task<string> OpenSessionAsync(Caller caller, string shown)
    {
        if (IsSession(shown) && !IsClusterToken(shown))
            throw new GatewayException(Refusal.Unauthenticated, "signing in takes a token");

        string secret = NewSecret(SessionPrefix);
        await store.Users.OpenSessionAsync(SessionHashOf(secret), caller.Name, Credential.SessionLifetime);
        return secret;
    }

    public async Task CloseSessionAsync(string shown)
    {
        if (IsSession(shown))
            await store.Users.CloseSessionAsync(SessionHashOf(shown));
        _known = new();
    }

    private static bool IsSession(string secret) => secret.StartsWith(SessionPrefix, StringComparison.Ordinal);

    private static string NewSecret(string prefix) =>
        prefix + Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(32));

    private static string HashOf(string secret) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(secret)));

    /// <summary>It depends on the cluster's token, so a new one ends every session.</summary>
    private string SessionHashOf(string secret) =>
        Convert.ToHexStringLower(HMACSHA256.HashData(settings.TokenHash ?? [], Encoding.UTF8.GetBytes(secret)));

    private Task<Caller?> FindAsync(string secret) =>
        IsSession(secret) ? store.Users.FindBySessionAsync(SessionHashOf(secret))
        : secret.StartsWith(TokenPrefix, StringComparison.Ordinal) ? store.Users.FindByTokenAsync(HashOf(secret))
        : Task.FromResult<Caller?>(null);
}
