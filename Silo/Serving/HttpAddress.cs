using System.Net;
using SatCluster.Silo.CommandLine;

namespace SatCluster.Silo.Serving;

/// <summary>One of the URLs on which <c>serve</c> listens.</summary>
/// <param name="IsEncrypted">Whether it is https.</param>
/// <param name="Host">As it was given.</param>
/// <param name="Address">Null for a name: localhost is both loopback addresses, and any other every address.</param>
/// <param name="Port">0 takes any that is free.</param>
internal sealed record HttpAddress(bool IsEncrypted, string Host, IPAddress? Address, int Port)
{
    public const int DefaultPort = 8080;

    public bool IsLoopback => Address is null ? Host == "localhost" : IPAddress.IsLoopback(Address);

    public static HttpAddress Parse(string url)
    {
        string text = url.Replace("//*", "//0.0.0.0", StringComparison.Ordinal)
            .Replace("//+", "//0.0.0.0", StringComparison.Ordinal);
        if (!Uri.TryCreate(text, UriKind.Absolute, out Uri? parsed)
            || parsed is not { Scheme: "http" or "https", PathAndQuery: "/", UserInfo: "" })
        {
            throw new UsageException($"--urls takes http://HOST:PORT or https://HOST:PORT, not '{url}'");
        }

        // One free port need not be free on both loopback addresses.
        IPAddress? address = IPAddress.TryParse(parsed.Host, out IPAddress? literal) ? literal
            : parsed is { Host: "localhost", Port: 0 } ? IPAddress.Loopback
            : null;
        return new HttpAddress(parsed.Scheme == "https", parsed.Host, address, parsed.Port);
    }

    public override string ToString() => $"{(IsEncrypted ? "https" : "http")}://{Host}:{Port}";
}
