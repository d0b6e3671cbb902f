namespace SatCluster.Remote;

/// <summary>How a <see cref="ClusterClient"/> reaches its cluster.</summary>
public sealed class ClientOptions
{
    internal const string TokenVariable = "SATCLUSTER_TOKEN";

    /// <summary>The cluster's token or a user's. By default, that in the variable <c>SATCLUSTER_TOKEN</c>.</summary>
    public string? Token { get; init; } = Environment.GetEnvironmentVariable(TokenVariable);

    /// <summary>
    /// A folder from <c>satcluster certs</c>: <c>ca.crt</c> is then the only authority that is trusted, and
    /// <c>client.crt</c> is shown if it is there. By default, the system's authorities are trusted.
    /// </summary>
    public string? CertificateFolder { get; init; }

    /// <summary>Permits an address without TLS that is not on this machine, where others can read the token.</summary>
    public bool AllowUnencrypted { get; init; }

    /// <summary>
    /// How long a call goes on trying while no silo can serve it. By default 10 minutes, but 3 seconds until a silo
    /// has answered once, so that a wrong address shows soon. A call waits for room in a full queue without limit.
    /// </summary>
    public TimeSpan? Patience { get; init; }

    /// <summary>Told of each failure that is followed by another try. Calls may come from several threads.</summary>
    public Action<ClusterException>? Retrying { get; init; }

    /// <summary>The token without the line end that a file of secrets adds, or null if there is none.</summary>
    /// <exception cref="ArgumentException">It cannot go into an HTTP header.</exception>
    internal string? CheckedToken() => Token?.Trim() switch
    {
        null or "" => null,
        var token when token.AsSpan().ContainsAnyExceptInRange(' ', '~') =>
            throw new ArgumentException($"the token in {TokenVariable} must be printable ASCII"),
        var token => token,
    };
}
