using System.IO.Pipelines;
using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.Connections;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using SatCluster.Cluster.Tests.Serving;
using SatCluster.Grains.Interfaces.Gateway;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Interfaces.People;
using SatCluster.Remote;
using SatCluster.Remote.Wire;
using SatCluster.Silo.Guards;
using SatCluster.Silo.Serving;

namespace SatCluster.Cluster.Tests.Guards;

/// <summary>Each refusal stands beside a caller who is let in, so that a broken port cannot pass.</summary>
public sealed class GuardTests : IDisposable
{
    private const string Secret = "the right token";

    private static readonly FormulaSource Endless =
        FormulaSource.FromBytes("private.cnf", Encoding.ASCII.GetBytes(Samples.Endless));

    private readonly Scratch _folder = new();

    public GuardTests()
    {
        CertificateMaker.Make(Ours, [], TimeSpan.FromDays(1));

        // One caller has another authority, and one trusts ours but has no certificate.
        CertificateMaker.Make(_folder["foreign"], [], TimeSpan.FromDays(1));
        _folder.Write("bare/ca.crt", File.ReadAllBytes(Path.Join(Ours, "ca.crt")));
    }

    private string Ours => _folder["ours"];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task With_only_a_token_no_port_serves_a_caller_without_it()
    {
        await using TestSilo silo = await StartAsync(Secret, certificates: false);
        using ClusterClient owner = Connect(silo.Url, Secret);
        string job = (await owner.SubmitAsync(Endless)).Id, batch = (await owner.CreateBatchAsync("private")).Id;
        int gatewayPort = silo.Settings.Silo.GatewayPort;

        await AssertEveryRouteRefusesAsync(silo, job, batch);
        foreach (string? token in (string?[])[null, "a wrong token"])
        {
            await AssertRefusedAsync(Connect(silo.Url, token), job, "token");
            await AssertRefusedAsync(Connect(silo.GatewayUrl, token), job, "SATCLUSTER_TOKEN");
            Assert.False(await OpensAsync(silo.Settings.Silo.SiloPort, token));
            await Assert.ThrowsAnyAsync<OrleansException>(() => ReadHeedlesslyAsync(gatewayPort, token, job));
        }

        Assert.Equal("private.cnf", (await ReadHeedlesslyAsync(gatewayPort, Secret, job)).Spec.Name);
        Assert.True(await OpensAsync(silo.Settings.Silo.SiloPort, Secret));
        Assert.Equal(HttpStatusCode.OK, (await silo.GetAsync("/healthz")).Status);
        await AssertUntouchedAsync(Connect(silo.GatewayUrl, Secret), job, batches: 1);
    }

    [Fact]
    public async Task With_only_certificates_no_port_serves_a_caller_without_one()
    {
        await using TestSilo silo = await StartAsync(token: null, certificates: true);
        using ClusterClient owner = Connect(silo.Url, null, Ours);
        string job = (await owner.SubmitAsync(Endless)).Id;
        (int siloPort, int gatewayPort) = (silo.Settings.Silo.SiloPort, silo.Settings.Silo.GatewayPort);

        await AssertRefusedAsync(Connect(silo.Url, null, _folder["bare"]), job, "needs a client's certificate");
        await AssertRefusedAsync(Connect(silo.Url, null, _folder["foreign"]), job, "certificate");
        await AssertRefusedAsync(Connect(silo.GatewayUrl, null), job, "--certs");
        await AssertRefusedAsync(Connect(silo.GatewayUrl, null, _folder["foreign"]), job, "TLS failed");
        using var handler = new SocketsHttpHandler { UseProxy = false, SslOptions = Tls(Load("foreign", "client")) };
        using var foreigner = new HttpClient(handler);
        await Assert.ThrowsAsync<HttpRequestException>(() => foreigner.GetAsync($"{silo.Url}/api/v1/jobs"));
        foreach (int port in (int[])[siloPort, gatewayPort])
        {
            Assert.False(await OpensAsync(port, token: null));
            Assert.False(await OpensAsync(port, token: null, Tls(null)));
            Assert.False(await OpensAsync(port, token: null, Tls(Load("foreign", "silo"))));
            Assert.True(await OpensAsync(port, token: null, Tls(Load("ours", "silo"))));
            Assert.Equal(port == gatewayPort, await OpensAsync(port, token: null, Tls(Load("ours", "client"))));
        }

        await AssertUntouchedAsync(Connect(silo.GatewayUrl, null, Ours), job, batches: 0);
    }

    [Fact]
    public async Task With_both_a_certificate_does_not_stand_in_for_the_token()
    {
        await using TestSilo silo = await StartAsync(Secret, certificates: true);
        using ClusterClient owner = Connect(silo.Url, Secret, _folder["bare"]);
        string job = (await owner.SubmitAsync(Endless)).Id;

        await AssertRefusedAsync(Connect(silo.Url, null, Ours), job, "token");
        await AssertRefusedAsync(Connect(silo.GatewayUrl, null, Ours), job, "SATCLUSTER_TOKEN");
        await AssertRefusedAsync(Connect(silo.GatewayUrl, Secret), job, "--certs");
        Assert.False(await OpensAsync(silo.Settings.Silo.SiloPort, token: null, Tls(Load("ours", "silo"))));
        await AssertUntouchedAsync(Connect(silo.GatewayUrl, Secret, Ours), job, batches: 0);
    }

    private static ClusterClient Connect(string url, string? token, string? certificates = null) => TestSilo.Connect(
        url, new ClientOptions { Token = token, CertificateFolder = certificates, Patience = TimeSpan.Zero });

    /// <summary>The routes come from the silo's own description, so one that is added later is held too.</summary>
    private static async Task AssertEveryRouteRefusesAsync(TestSilo silo, string job, string batch)
    {
        JsonProperty[] routes = [.. (await silo.GetAsync("/openapi/v1.json")).Json.GetProperty("paths")
            .EnumerateObject().Where(route => route.Name != "/healthz")];
        Assert.InRange(routes.Length, 24, int.MaxValue);
        Assert.Contains(routes, route => route.Name == "/api/v1/regions");
        foreach (JsonProperty route in routes)
        {
            string path = route.Name.Replace("{id}", route.Name.Contains("batches") ? batch : job);
            foreach (JsonProperty method in route.Value.EnumerateObject())
            {
                foreach (string header in (string[])["Bearer wrong", "Basic dXNlcg==", "Bearer"])
                {
                    using var body = new StringContent(Samples.Sat);
                    Reply reply = await silo.SendAsync(
                        HttpMethod.Parse(method.Name), path, body, ("Authorization", header));
                    reply.AssertProblem(HttpStatusCode.Unauthorized, "token");
                    Assert.Equal("Bearer", reply.Headers.WwwAuthenticate.ToString());
                }
            }
        }
    }

    private static async Task AssertRefusedAsync(ClusterClient caller, string job, string cause)
    {
        using (caller)
        {
            Assert.Contains(cause, (await Assert.ThrowsAsync<ClusterException>(() => caller.GetJobAsync(job))).Message);
            await Assert.ThrowsAsync<ClusterException>(() => caller.CancelJobAsync(job));
        }
    }

    private static async Task AssertUntouchedAsync(ClusterClient owner, string job, int batches)
    {
        using (owner)
        {
            JobRow only = Assert.Single(await owner.ListJobsAsync().ToListAsync());
            Assert.Equal((job, JobState.Queued), (only.Id, only.Status));
            Assert.Equal(batches, await owner.ListBatchesAsync().CountAsync());
        }
    }

    /// <summary>An Orleans client that goes on whatever the handshake says, or with no token makes none.</summary>
    private static async Task<JobView> ReadHeedlesslyAsync(int port, string? token, string job)
    {
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(settings: null);
        builder.UseOrleansClient(client => client
            .UseStaticClustering(new IPEndPoint(IPAddress.Loopback, port))
            .ShowCredential(token)
            .UseConnectionRetryFilter((_, _) => Task.FromResult(false))
            .Configure<ClusterOptions>(cluster => cluster.ClusterId = cluster.ServiceId = GatewayCalls.ClusterId)
            .Configure<ClientConnectionOptions>(options => options.ConfigureConnection(to => to.Use(Greet))));
        using IHost host = builder.Build();
        await host.StartAsync();
        JobView view = await host.Services.GetRequiredService<IGrainFactory>().Gateway().GetJob(job);
        await host.StopAsync();
        return view;

        ConnectionDelegate Greet(ConnectionDelegate next) => token is null ? next : async connection =>
        {
            await TokenHandshake.ConnectAsync(connection.Transport, new Token(token), mayBeOpen: true, default)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await next(connection);
        };
    }

    /// <summary>Whether a connection gets as far as Orleans.</summary>
    private static async Task<bool> OpensAsync(int port, string? token, SslClientAuthenticationOptions? tls = null)
    {
        using var socket = new TcpClient();
        await socket.ConnectAsync(IPAddress.Loopback, port);
        await using Stream stream = tls is null ? socket.GetStream() : new SslStream(socket.GetStream());
        try
        {
            if (stream is SslStream encrypted)
                await encrypted.AuthenticateAsClientAsync(tls!);
            var pipe = new Duplex(PipeReader.Create(stream), PipeWriter.Create(stream));
            await TokenHandshake.ConnectAsync(pipe, token is null ? null : new Token(token), false, default);
            return true;
        }
        catch (Exception refusal) when (refusal is AuthenticationException or IOException)
        {
            return false;
        }
    }

    private Task<TestSilo> StartAsync(string? token, bool certificates) => TestSilo.StartAsync(settings => settings with
    {
        Silo = settings.Silo with { Workers = 0 },
        Urls = certificates ? [HttpAddress.Parse("https://127.0.0.1:0")] : settings.Urls,
        Token = token is null ? null : new Token(token),
        Certificates = certificates ? new CertificateFolder(Ours) : null,
    });

    private X509Certificate2 Load(string folder, string name) =>
        new CertificateFolder(_folder[folder]).LoadWithKey(name);

    private SslClientAuthenticationOptions Tls(X509Certificate2? own) => new()
    {
        TargetHost = "localhost",
        AllowTlsResume = false,
        CertificateChainPolicy = new CertificateFolder(Ours).PolicyFor(CertificateFolder.Serving),
        LocalCertificateSelectionCallback = own is null ? null : (_, _, _, _, _) => own,
    };

    private sealed record Duplex(PipeReader Input, PipeWriter Output) : IDuplexPipe;
}
