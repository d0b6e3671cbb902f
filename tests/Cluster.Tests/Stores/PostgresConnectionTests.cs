using Npgsql;
using SatCluster.Cluster.Tests.Client;
using SatCluster.Cluster.Tests.Telemetry;
using SatCluster.Grains.Storage;
using SatCluster.Silo.Guards;
using SatCluster.Silo.Stores;
using SatCluster.Silo.Stores.Sql;
using SatCluster.Support;
using SatCluster.Support.Postgres;
using static SatCluster.Cluster.Tests.Execution.TestCluster;

namespace SatCluster.Cluster.Tests.Stores;

/// <summary>The URLs that <c>psql</c> takes, on real servers.</summary>
public sealed class PostgresConnectionTests
{
    [PostgresFact]
    public async Task The_options_of_libpq_and_a_socket_are_taken()
    {
        PostgresServer server = PostgresServer.Shared;
        string database = server.CreateDatabase();

        await OpenAsync(Url(
            database,
            $"127.0.0.1:{server.Port}",
            "target_session_attrs=read-write&keepalives=1&keepalives_interval=5&keepalives_count=3&gssencmode=disable"
                + "&tcp_user_timeout=9000&sslsni=1&sslnegotiation=postgres&require_auth=scram-sha-256&connect_timeout=9"
                + "&application_name=a&channel_binding=prefer&options=-c%20work_mem%3D1MB&krbsrvname=postgres"));
        await OpenAsync(Url(database, "", $"host={server.Folder}&port={server.Port}&sslmode=require"));
    }

    [PostgresFact]
    public async Task A_root_certificate_is_checked_under_require_and_PGSSLMODE_holds()
    {
        using var folder = new Scratch();
        CertificateMaker.Make(folder["right"], [], TimeSpan.FromDays(1));
        CertificateMaker.Make(folder["wrong"], [], TimeSpan.FromDays(1));
        using var server = new PostgresServer();
        string database = server.CreateDatabase();
        string With(string query) => Url(database, $"127.0.0.1:{server.Port}", query);
        Outcome Serve(string url, string variable) => Tool.Shell(
            folder, $"""{variable} "$0" serve --urls http://127.0.0.1:0 --postgres "$1" """, url);

        Serve(With(""), "PGSSLMODE=require").AssertError("No SSL enabled connection");
        server.UseTls(folder["right/silo.crt"], folder["right/silo.key"]);

        await OpenAsync(With("ssl=true"));
        await OpenAsync(With($"sslmode=require&sslrootcert={folder["right/ca.crt"]}"));
        foreach (string query in (string[])[$"ssl=true&sslrootcert={folder["wrong/ca.crt"]}", "sslrootcert=system"])
        {
            StoreException refusal = await Assert.ThrowsAsync<StoreException>(() => OpenAsync(With(query)));
            Assert.Contains("not from a trusted authority", refusal.Message);
        }

        using var trusting = new SiloProcess(
            With(""), new() { ["PGSSLROOTCERT"] = "system", ["SSL_CERT_FILE"] = folder["right/ca.crt"] });
        trusting.WaitUntilReady();
    }

    [PostgresFact]
    public async Task A_silo_finds_the_primary_among_its_hosts_and_follows_a_failover()
    {
        using var primary = new PostgresServer();
        string database = primary.CreateDatabase();
        using var standby = new PostgresServer(standbyOf: primary);
        string others = $"127.0.0.1:{LoopbackPorts.Take()},127.0.0.1:{standby.Port}";

        var none = await Assert.ThrowsAsync<StoreUnavailableException>(() => OpenAsync(Url(database, others)));
        Assert.Matches($"refused; 127.0.0.1:{standby.Port}: it is a standby", none.Message);

        using var silo = new SiloProcess(Url(database, $"{others},127.0.0.1:{primary.Port}"));
        silo.WaitUntilReady();
        string job = await silo.PostAsync("jobs", Samples.Sat);

        // A clean stop sends the standby all that it lacks.
        primary.Stop();
        standby.Promote();

        await using NpgsqlDataSource promoted = NpgsqlDataSource.Create($"{database};Port={standby.Port}");
        NpgsqlCommand beat = promoted.CreateCommand("SELECT max(heartbeat) FROM silos");
        object? before = await beat.ExecuteScalarAsync();
        await UntilAsync(() => beat.ExecuteScalarAsync(), now => !now!.Equals(before));
        silo.Solve(Samples.Unsat).AssertAnswer(20, "UNSATISFIABLE");
        await UntilAsync(() => silo.GetAsync($"jobs/{job}"), row => row.GetProperty("status").GetString() == "sat");
    }

    private static string Url(string database, string hosts, string query = "")
    {
        var parts = new NpgsqlConnectionStringBuilder(database);
        return $"postgresql://{parts.Username}:{parts.Password}@{hosts}/{parts.Database}?{query}";
    }

    private static async Task OpenAsync(string url) => await (await JobStores.OpenPostgresAsync(url)).DisposeAsync();
}
