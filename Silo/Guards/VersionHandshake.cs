using System.IO.Pipelines;
using System.Security.Authentication;
using System.Text;

namespace SatCluster.Silo.Guards;

/// <summary>
/// What follows the token between two silos: each says its version. The grains' contracts hold within one version
/// only, and a silo that slept through an upgrade must not get back in.
/// </summary>
internal static class VersionHandshake
{
    private const string Prefix = "satcluster ";
    private const int Length = 32;

    /// <exception cref="AuthenticationException">The versions differ.</exception>
    /// <exception cref="IOException">The other side hung up.</exception>
    public static async Task ExchangeAsync(IDuplexPipe peer, string version, CancellationToken cancellation)
    {
        await peer.Output.WriteAsync(Encoding.ASCII.GetBytes((Prefix + version).PadRight(Length)), cancellation);
        string said = Encoding.ASCII.GetString(await TokenHandshake.ReadAsync(peer, Length, cancellation)).TrimEnd();
        if (said == Prefix + version)
            return;

        string theirs = said.StartsWith(Prefix, StringComparison.Ordinal)
            && Version.TryParse(said[Prefix.Length..], out Version? parsed) ? $"{parsed}" : "0.1, or is no silo";
        throw new AuthenticationException($"this silo is satcluster {version}, and that one is {theirs}");
    }
}
