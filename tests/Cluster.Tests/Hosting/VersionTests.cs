using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using Npgsql;
using Orleans.Configuration;
using SatCluster.Silo.Guards;
using SatCluster.Silo.Hosting;
using SatCluster.Silo.Stores;
using SatCluster.Silo.Stores.Postgres;
using SatCluster.Silo.Stores.Sql;
using SatCluster.Support;
using SatCluster.Support.Postgres;
using static SatCluster.Cluster.Tests.Execution.TestCluster;

namespace SatCluster.Cluster.Tests.Hosting;

public sealed class VersionTests
{
    [PostgresFact]
    public async Task A_database_is_refused_while_a_silo_of_another_version_runs_in_it()
    {
        string database = PostgresServer.Shared.CreateDatabase();
        SiloSettings older = Settings(database, silo => silo.Configure<SiloOptions>(own => own.SiloName = "Silo_1"));
        await using (await ClusterSilo.StartAsync(older, NullLoggerFactory.Instance))
        {
            var refusal = await Assert.ThrowsAsync<StoreException>(() => JobStores.OpenPostgresAsync(database));
            Assert.Contains("is in use by satcluster 0.1 on", refusal.Message);
        }

        await (await JobStores.OpenPostgresAsync(database)).DisposeAsync();
    }

    [PostgresFact]
    public async Task A_silo_of_another_version_that_was_just_killed_is_waited_out()
    {
        string database = PostgresServer.Shared.CreateDatabase();
        await using var connection = new NpgsqlConnection($"{database};Pooling=false");
        await connection.OpenAsync();
        await PostgresSchema.MigrateAsync(connection, [PostgresSchema.Migrations[0]], "the database", default);
        await new NpgsqlCommand(
            """
            INSERT INTO clusters VALUES ('c');
            INSERT INTO silos VALUES ('c', '127.0.0.1', 1, 1, 'Silo_1', 'h', 0, 3, '', now(), now() - interval '5 s')
            """,
            connection).ExecuteNonQueryAsync();

        await (await JobStores.OpenPostgresAsync(database)).DisposeAsync();

        var waited = new NpgsqlCommand(
            "SELECT max(applied) - max(heartbeat) >= interval '6 s' FROM satcluster_migrations, silos", connection);
        Assert.Equal(true, await waited.ExecuteScalarAsync());
    }

    [PostgresFact]
    public async Task A_silo_of_another_version_that_has_the_store_open_cannot_join()
    {
        string database = PostgresServer.Shared.CreateDatabase();
        using var log = new Log();
        using ILoggerFactory logging = LoggerFactory.Create(builder => builder.AddProvider(log));
        await using ClusterSilo member =
            await ClusterSilo.StartAsync(Settings(database, silo => silo.GuardPorts(null, null, "1.0.0")), logging);
        using var patience = new CancellationTokenSource();
        SiloSettings newer = Settings(database, silo => silo.GuardPorts(null, null, "1.0.1"));

        Task<ClusterSilo> joining = ClusterSilo.StartAsync(newer, NullLoggerFactory.Instance, patience.Token);

        await UntilAsync(
            () => Task.FromResult(string.Join('\n', log.Lines)),
            lines => lines.Contains("this silo is satcluster 1.0.0, and that one is 1.0.1"));
        await patience.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => joining);
    }

    private static SiloSettings Settings(string database, Action<ISiloBuilder> configure) => new()
    {
        Postgres = database,
        Workers = 0,
        SiloPort = LoopbackPorts.Take(),
        GatewayPort = 0,
        Configure = configure,
    };

    private sealed class Log : ILoggerProvider, ILogger
    {
        public ConcurrentQueue<string> Lines { get; } = new();

        public ILogger CreateLogger(string categoryName) =>
            categoryName == typeof(PortGuards).FullName ? this : NullLogger.Instance;

        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => true;

        public void Dispose()
        {
        }

        void ILogger.Log<TState>(
            LogLevel level, EventId id, TState state, Exception? exception, Func<TState, Exception?, string> format) =>
            Lines.Enqueue(format(state, exception));
    }
}
