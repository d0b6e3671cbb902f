using Microsoft.Data.Sqlite;
using Npgsql;
using SatCluster.Cluster.Tests.Client;
using SatCluster.Grains.Storage;
using SatCluster.Silo.Stores;
using SatCluster.Silo.Stores.Postgres;
using SatCluster.Silo.Stores.Sql;
using SatCluster.Silo.Stores.Sqlite;
using SatCluster.Support;
using SatCluster.Support.Postgres;

namespace SatCluster.Cluster.Tests.Stores;

public sealed class OpeningTests
{
    [Fact]
    public async Task A_folder_serves_one_silo_at_a_time_beside_any_batch()
    {
        using var folder = new Scratch();
        await using (await JobStores.OpenSqliteAsync(folder.Root))
        {
            Assert.Contains("another satcluster serve", await RefusalAsync(JobStores.OpenSqliteAsync(folder.Root)));
            await JobStores.ShareSqlite(folder.Root).DisposeAsync();
        }

        await using IJobStore next = await JobStores.OpenSqliteAsync(folder.Root);
        Assert.Empty(await next.ListRunningAsync());
    }

    [LinuxFact]
    public async Task The_lock_file_is_open_for_writing_as_NFS_demands()
    {
        using var folder = new Scratch();
        await using IJobStore store = await JobStores.OpenSqliteAsync(folder.Root);

        // A descriptor's link has the mode in which its file was opened. Other tests' links come and go meanwhile.
        Outcome modes = Tool.Shell(
            folder, $"""find /proc/{Environment.ProcessId}/fd -lname "$1" -printf %M""", folder["jobs.lock"]);

        Assert.StartsWith("lrw", modes.Output);
    }

    [Fact]
    public async Task A_newer_or_damaged_file_is_refused()
    {
        using var folder = new Scratch();
        using (var file = new SqliteConnection($"Data Source={folder[SqliteDatabase.FileName]};Pooling=false"))
        {
            file.Open();
            SqliteSchema.Migrate(file, [.. SqliteSchema.Migrations, "ALTER TABLE jobs ADD note TEXT"]);
        }

        Assert.Contains("upgrade satcluster", await RefusalAsync(JobStores.OpenSqliteAsync(folder.Root)));
        folder.Write(SqliteDatabase.FileName, new string('x', 5000));
        Assert.Contains("not a database", await RefusalAsync(JobStores.OpenSqliteAsync(folder.Root)));
    }

    [Theory]
    [InlineData(SqliteDatabase.FileName)]
    [InlineData(LegacyResults.FileName)]
    public async Task The_database_of_another_program_is_left_alone(string name)
    {
        using var folder = new Scratch();
        using (var file = new SqliteSession(folder[name]))
            SqliteSchema.Execute(file.Connection, "CREATE TABLE theirs (value)");
        byte[] before = File.ReadAllBytes(folder[name]);

        Assert.Contains("not a SatCluster store", await RefusalAsync(JobStores.OpenSqliteAsync(folder.Root)));
        Assert.Equal(before, File.ReadAllBytes(folder[name]));
    }

    [Fact]
    public async Task A_failed_migration_changes_nothing()
    {
        using var folder = new Scratch();
        await using IJobStore store = await JobStores.OpenSqliteAsync(folder.Root);
        await store.AddBatchAsync("kept", "batch");
        using var file = new SqliteSession(folder[SqliteDatabase.FileName]);

        Assert.Throws<SqliteException>(() =>
            SqliteSchema.Migrate(file.Connection, [.. SqliteSchema.Migrations, "DELETE FROM batches", "nonsense"]));

        Assert.NotNull(await store.GetBatchAsync("kept"));
        await JobStores.ShareSqlite(folder.Root).DisposeAsync();
    }

    [PostgresFact]
    public async Task Silos_that_start_at_once_on_an_older_database_migrate_it_once()
    {
        string connection = PostgresServer.Shared.CreateDatabase();
        await MigrateAsync(connection, PostgresSchema.Migrations[0]);
        foreach (string database in (string[])[connection, PostgresServer.Shared.CreateDatabase()])
        {
            IJobStore[] stores =
                await Task.WhenAll(Enumerable.Range(0, 6).Select(_ => JobStores.OpenPostgresAsync(database)));
            for (int index = 0; index < stores.Length; index++)
            {
                await stores[index].AddBatchAsync($"{index}", "");
                Assert.Equal(index + 1, (await stores[index].ListBatchesAsync(0, 9)).Items.Length);
                await stores[index].DisposeAsync();
            }
        }
    }

    [PostgresFact]
    public async Task A_failed_migration_changes_nothing_and_a_newer_database_is_refused()
    {
        string connection = PostgresServer.Shared.CreateDatabase();
        await Assert.ThrowsAsync<PostgresException>(
            () => MigrateAsync(connection, [.. PostgresSchema.Migrations, "DROP TABLE parts", "nonsense"]));
        await using (IJobStore store = await JobStores.OpenPostgresAsync(connection))
            Assert.Empty(await store.ListPartsAsync("j", PartKind.Model));

        await MigrateAsync(connection, [.. PostgresSchema.Migrations, "ALTER TABLE jobs ADD note text"]);
        Assert.Contains("upgrade satcluster", await RefusalAsync(JobStores.OpenPostgresAsync(connection)));
    }

    [PostgresFact]
    public async Task A_refusal_names_its_cause_and_never_the_password()
    {
        string connection = PostgresServer.Shared.CreateDatabase();
        await using (NpgsqlDataSource other = NpgsqlDataSource.Create(connection))
            await other.CreateCommand("CREATE TABLE jobs (theirs text)").ExecuteNonQueryAsync();

        Assert.Contains("a database of its own", await RefusalAsync(JobStores.OpenPostgresAsync(connection)));
        Assert.Contains("does not exist", await RefusalAsync(JobStores.OpenPostgresAsync(connection + "x")));
        string denied = await RefusalAsync(JobStores.OpenPostgresAsync(connection + ";Password=hunter2"));
        Assert.Contains("authentication failed", denied);
        Assert.DoesNotContain("hunter2", denied);
    }

    [Fact]
    public async Task A_server_that_is_down_is_only_unavailable()
    {
        int port = LoopbackPorts.Take();
        StoreUnavailableException fault = await Assert.ThrowsAsync<StoreUnavailableException>(
            () => JobStores.OpenPostgresAsync($"postgresql://me@127.0.0.1:{port}/sat"));
        Assert.Contains($"'sat' at 127.0.0.1:{port}", fault.Message);
    }

    private static async Task<string> RefusalAsync(Task<IJobStore> opening) =>
        (await Assert.ThrowsAsync<StoreException>(() => opening)).Message;

    private static async Task MigrateAsync(string connection, params string[] steps)
    {
        await using var database = new NpgsqlConnection(connection + ";Pooling=false");
        await database.OpenAsync();
        await PostgresSchema.MigrateAsync(database, steps, "the database", CancellationToken.None);
    }
}
