using Npgsql;
using SatCluster.Cluster.Tests.Telemetry;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Storage;
using SatCluster.Silo.Stores;
using SatCluster.Silo.Stores.Postgres;
using SatCluster.Silo.Stores.Sql;
using SatCluster.Support.Postgres;
using static SatCluster.Cluster.Tests.Execution.TestCluster;

namespace SatCluster.Cluster.Tests.Stores;

public sealed class PoolerTests
{
    private const string Settings =
        """
        SELECT concat_ws(' ', current_setting('enable_seqscan'), current_setting('lock_timeout'),
            current_setting('synchronous_commit'), current_setting('transaction_isolation'))
        """;

    private const string Prepared = "SELECT count(*) FROM pg_prepared_statements";

    [PoolerFact]
    public async Task Our_settings_hold_in_our_transactions_and_reach_no_other_client()
    {
        string database = PostgresServer.Shared.CreateDatabase();
        string name = new NpgsqlConnectionStringBuilder(database).Database!;
        await AskAsync(database, $"ALTER DATABASE {name} SET synchronous_commit = off");
        await AskAsync(database, $"ALTER DATABASE {name} SET default_transaction_isolation = serializable");
        using var pooler = new PgBouncer(database, sessions: 1);
        await using PostgresDatabase pooled = await PostgresDatabase.OpenAsync(pooler.Connection, default);
        await using PostgresDatabase direct = await PostgresDatabase.OpenAsync(database, default);

        // A transaction that fails must not keep the only session.
        await Assert.ThrowsAsync<StoreUnavailableException>(() => pooled.ReadAsync(new Statement("SELECT 1 / 0")));
        foreach (PostgresDatabase ours in (PostgresDatabase[])[pooled, direct, pooled, direct, pooled, direct])
            Assert.Equal("off 2s on read committed", (await ours.ReadAsync(new Statement(Settings)))[0].Text(0));

        Assert.Equal("on 0 off serializable", await AskAsync(pooler.Connection, Settings));
        Assert.Equal(0L, await AskAsync(pooler.Connection, Prepared));
        Assert.Equal(1, (await direct.ReadAsync(new Statement(Prepared)))[0].Long(0));
    }

    [PoolerFact]
    public async Task Stores_that_share_sessions_each_get_their_own_answers()
    {
        using var pooler = new PgBouncer(PostgresServer.Shared.CreateDatabase(), sessions: 2);

        await Task.WhenAll(Enumerable.Range(0, 4).Select(async silo =>
        {
            await using IJobStore store = await JobStores.OpenPostgresAsync(pooler.Connection);
            for (byte index = 0; index < 10; index++)
            {
                string id = $"{silo}-{index}";
                await store.AddJobsAsync([StoreTest.Job(id)], 99);
                Claim claim = Assert.Single(await store.ClaimAsync([id], $"{silo}")).Claim;
                await store.FinishAsync([StoreTest.End(claim, JobStatus.Sat, StoreTest.Part(PartKind.Model, index))]);
                Assert.Equal([index], (await store.GetPartAsync(id, new PartKey(PartKind.Model, 0, 0)))!);
            }
        }));

        Assert.Equal(40L, await AskAsync(pooler.Connection, "SELECT count(*) FROM jobs WHERE ended IS NOT NULL"));
    }

    [PoolerFact]
    public async Task Two_silos_behind_a_pooler_are_one_cluster_and_solve_jobs()
    {
        using var pooler = new PgBouncer(PostgresServer.Shared.CreateDatabase(), sessions: 3);
        using SiloProcess first = new(pooler.Connection), second = new(pooler.Connection);
        first.WaitUntilReady();
        second.WaitUntilReady();

        for (int round = 0; round < 5; round++)
        {
            await first.PostAsync("jobs", Samples.Sat);
            await second.PostAsync("jobs?proof=true", Samples.Unsat);
        }

        await UntilAsync(
            () => first.GetAsync("cluster"),
            cluster => cluster.GetProperty("silos").GetArrayLength() == 2
                && cluster.GetProperty("jobs").GetProperty("sat").GetInt32() == 5
                && cluster.GetProperty("jobs").GetProperty("unsat").GetInt32() == 5);
        Assert.Equal(0L, await AskAsync(pooler.Connection, Prepared));
    }

    private static async Task<object?> AskAsync(string connection, string sql)
    {
        await using var database = new NpgsqlConnection($"{connection};Pooling=false");
        await database.OpenAsync();
        return await new NpgsqlCommand(sql, database).ExecuteScalarAsync();
    }

    private sealed class PoolerFactAttribute : FactAttribute
    {
        public PoolerFactAttribute() => Skip = PgBouncer.ReasonToSkip();
    }
}
