using System.Net;
using SatCluster.Remote;
using SatCluster.Remote.Wire;
using SatCluster.Silo.CommandLine;
using SatCluster.Silo.Guards;
using SatCluster.Silo.Hosting;
using SatCluster.Silo.Serving;

namespace SatCluster.Cluster.Tests.Guards;

/// <summary>The decisions alone: nothing here opens a port or a connection.</summary>
public sealed class ExposureTests
{
    [Theory]
    [InlineData("http://localhost:1", "127.0.0.2", "", null)]
    [InlineData("http://[::1]:1", "::1", "token", null)]
    [InlineData("http://0.0.0.0:1", "127.0.0.1", "", "SATCLUSTER_TOKEN (or --allow-unauthenticated) and TLS")]
    [InlineData("http://*:1", "127.0.0.1", "token", "needs TLS")]
    [InlineData("http://solver.example:1", "127.0.0.1", "token certs", "needs TLS")]
    [InlineData("https://[::]:1", "127.0.0.1", "certs", "needs a token")]
    [InlineData("http://127.0.0.1:1", "192.0.2.1", "token", "needs TLS")]
    [InlineData("http://127.0.0.1:1", "192.0.2.1", "token certs", null)]
    [InlineData("https://0.0.0.0:1", "192.0.2.1", "token certs", null)]
    [InlineData("http://0.0.0.0:1", "192.0.2.1", "unencrypted", "needs a token")]
    [InlineData("http://0.0.0.0:1", "192.0.2.1", "unauthenticated", "needs TLS")]
    [InlineData("http://0.0.0.0:1", "192.0.2.1", "unencrypted unauthenticated", null)]
    [InlineData("https://127.0.0.1:1", "127.0.0.1", "token", "needs --certs")]
    [InlineData("http://127.0.0.1:1", "127.0.0.1", "certs", "without a certificate")]
    public void Beyond_loopback_a_silo_needs_a_token_and_TLS_or_plain_words(
        string url, string listen, string given, string? refusal)
    {
        using var folder = new Scratch();
        CertificateMaker.Make(folder.Root, [], TimeSpan.FromDays(1));
        var silo = new SiloSettings { ListenAddress = IPAddress.Parse(listen) };
        var settings = new ServeSettings(silo, [HttpAddress.Parse(url)])
        {
            Token = given.Contains("token") ? new Token("secret") : null,
            Certificates = given.Contains("certs") ? new CertificateFolder(folder.Root) : null,
            AllowUnauthenticated = given.Contains("unauthenticated"),
            AllowUnencrypted = given.Contains("unencrypted"),
        };

        if (refusal is null)
            Assert.Null(Record.Exception(settings.CheckAccess));
        else
            Assert.Contains(refusal, Assert.Throws<UsageException>(settings.CheckAccess).Message);
    }

    [Theory]
    [InlineData("http://solver.example:1", "no TLS")]
    [InlineData("https://solver.example,http://192.0.2.1:1", "no TLS")]
    [InlineData("localhost:8080", "expected http://")]
    [InlineData("orleans://localhost:1", "expected http://")]
    [InlineData("", "expected http://")]
    public void A_client_refuses_a_malformed_or_exposed_address(string addresses, string cause) =>
        Assert.Contains(cause, Assert.Throws<ArgumentException>(() => new ClusterClient(addresses)).Message);
}
