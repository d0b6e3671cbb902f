using Npgsql;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Storage;
using SatCluster.Silo.Stores;
using SatCluster.Silo.Stores.Postgres;
using SatCluster.Support.Postgres;

namespace SatCluster.Cluster.Tests.Stores;

public sealed class PostgresFaultTests
{
    [PostgresFact]
    public async Task What_was_acknowledged_survives_a_crash_even_of_a_server_that_is_tuned_to_lose_it()
    {
        using var server = new PostgresServer();
        await using IJobStore store = await JobStores.OpenPostgresAsync(
            server.CreateDatabase() + ";Options=-c synchronous_commit=off");
        await store.AddJobsAsync([StoreTest.Job("j")], 9);
        Claim claim = (await store.ClaimAsync(["j"], "silo"))[0].Claim;
        await store.PutPartsAsync(claim, [StoreTest.Part(PartKind.Checkpoint, 1)]);

        server.Stop(crash: true);
        await Assert.ThrowsAsync<StoreUnavailableException>(() => store.FinishAsync([StoreTest.End(claim)]));
        await Assert.ThrowsAsync<StoreUnavailableException>(store.ListRunningAsync);
        server.Start();

        Assert.Single(await store.ListPartsAsync("j", PartKind.Checkpoint));
        await store.FinishAsync([StoreTest.End(claim)]);
        Assert.Equal(new JobCounts { Sat = 1 }, await store.CountJobsAsync());
    }

    [PostgresFact]
    public async Task A_silo_that_freezes_inside_a_transaction_does_not_keep_its_job()
    {
        string connection = PostgresServer.Shared.CreateDatabase();
        await using IJobStore store = await JobStores.OpenPostgresAsync(connection);
        await store.AddJobsAsync([StoreTest.Job("j")], 9);
        Claim claim = (await store.ClaimAsync(["j"], "frozen"))[0].Claim;
        await using var frozen = new NpgsqlConnection(PostgresSettings.Parse(connection).ConnectionString);
        await frozen.OpenAsync();
        await new NpgsqlCommand("BEGIN; UPDATE jobs SET cubes = 5", frozen).ExecuteNonQueryAsync();

        await store.RequeueAsync([claim], strike: false);

        await Assert.ThrowsAnyAsync<NpgsqlException>(() => new NpgsqlCommand("COMMIT", frozen).ExecuteNonQueryAsync());
        Assert.Equal(0, Assert.Single(await store.PeekQueueAsync(1)).Progress.Cubes);
    }
}
