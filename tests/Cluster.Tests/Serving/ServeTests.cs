using System.Net;
using System.Net.Sockets;
using SatCluster.Cluster.Tests.Client;
using SatCluster.Remote;
using SatCluster.Remote.Wire;
using SatCluster.Silo.Guards;
using SatCluster.Silo.Serving;
using SatCluster.Support;
using SatCluster.Support.Postgres;

namespace SatCluster.Cluster.Tests.Serving;

public sealed class ServeTests : IDisposable
{
    private readonly Scratch _folder = new();
    private readonly string _url = $"http://127.0.0.1:{LoopbackPorts.Take()}";

    public void Dispose() => _folder.Dispose();

    [LinuxFact]
    public async Task A_silo_needs_no_set_up_drains_on_SIGTERM_and_its_clients_wait_for_its_return()
    {
        using ClusterClient cluster = TestSilo.Connect(
            _url, new ClientOptions { Token = null, Patience = TimeSpan.FromMinutes(2) });
        Task<JobRow> waiting;
        using (Tool idle = Serve("--workers", "0"))
        {
            Receipt job = await cluster.SubmitAsync(FormulaSource.FromClauses("f", [[1], [-1, -2]]));
            waiting = cluster.WaitAsync(job.Id);
            idle.Signal("TERM");
            Outcome end = idle.Wait();
            Assert.True(end.ExitCode == 0, end.Errors);
            Assert.Contains(_url, end.Errors);
        }

        using Tool working = Serve("--workers", "1");

        Assert.Equal([1, -2], (await waiting).Model);
        Assert.True(Directory.Exists(_folder["satcluster-data"]));
    }

    [PostgresFact]
    public async Task Guarded_silos_form_a_cluster_and_a_client_fails_over_between_them()
    {
        string database = PostgresServer.Shared.CreateDatabase();
        CertificateMaker.Make(_folder.Root, [], TimeSpan.FromDays(1));
        await using TestSilo worker = await StartAsync(workers: 1);
        TestSilo front = await StartAsync(workers: 0);
        using ClusterClient cluster = TestSilo.Connect(
            $"{front.GatewayUrl},{front.Url},{worker.Url}",
            new ClientOptions { Token = "secret", CertificateFolder = _folder.Root });

        await using (front)
            Assert.Equal([1], (await SolveAsync(1)).Model);

        Assert.Equal([-1], (await SolveAsync(-1)).Model);

        Task<TestSilo> StartAsync(int workers) => TestSilo.StartAsync(settings => settings with
        {
            Silo = settings.Silo with { Postgres = database, Workers = workers },
            Urls = [HttpAddress.Parse("https://127.0.0.1:0")],
            Token = new Token("secret"),
            Certificates = new CertificateFolder(_folder.Root),
        });

        async Task<JobRow> SolveAsync(int unit) =>
            await cluster.WaitAsync((await cluster.SubmitAsync(FormulaSource.FromClauses("unit", [[unit]]))).Id);
    }

    [Theory]
    [InlineData("--urls", "http://127.0.0.1:")]
    [InlineData("--silo-port", "")]
    [InlineData("--gateway-port", "")]
    public void A_busy_port_is_named_before_anything_is_stored(string option, string prefix)
    {
        using var taken = new TcpListener(IPAddress.Loopback, 0);
        taken.Start();

        using Tool serve = Serve(option, prefix + ((IPEndPoint)taken.LocalEndpoint).Port);

        serve.Wait().AssertError($"{taken.LocalEndpoint}: the port is already in use; choose another with {option}");
        Assert.False(Directory.Exists(_folder["satcluster-data"]));
    }

    [Theory]
    [InlineData("--postgres", "what is this", "connection string")]
    [InlineData("--urls", "http://0.0.0.0:0", "beyond loopback")]
    [InlineData("--urls", "8080", "http://HOST:PORT")]
    [InlineData("--certs", "nowhere", "ca.crt is missing")]
    [InlineData("--retention", "30", "90s, 12h or 30d")]
    [InlineData("--advertise", "0.0.0.0", "--listen")]
    public void A_bad_option_is_one_line(string option, string value, string cause)
    {
        using Tool serve = Serve(option, value);

        serve.Wait().AssertError(cause);
    }

    [LinuxFact]
    public void The_Silo_project_alone_is_serve()
    {
        string silo = Path.Join(AppContext.BaseDirectory, "SatCluster.Silo.dll");

        Tool.Shell(_folder, "\"$DOTNET_ROOT/dotnet\" \"$1\" --retention never", silo).AssertError("--retention takes");
    }

    private Tool Serve(string option, string value)
    {
        Dictionary<string, string> options =
            new() { ["--urls"] = _url, ["--silo-port"] = "0", ["--gateway-port"] = "0" };
        options[option] = value;
        return Tool.Start(_folder, ["serve", .. options.SelectMany(pair => (string[])[pair.Key, pair.Value])]);
    }
}
