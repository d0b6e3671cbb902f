using Microsoft.Data.Sqlite;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Silo.Stores;
using SatCluster.Silo.Stores.Sql;
using SatCluster.Silo.Stores.Sqlite;

namespace SatCluster.Cluster.Tests.Stores;

public sealed class ResultStoreTests : IDisposable
{
    private static readonly StoredResult Refuted =
        new("x' OR '1", null, true, 1.5, "cubes", 12, 1L << 40, "0.1.0") { Rules = """{"unit":3}""" };

    private readonly Scratch _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Results_outlive_the_store_and_an_empty_model_is_still_a_model()
    {
        using (ResultStore store = ResultStore.Open(_folder["odd; name"]))
        {
            store.Save([Refuted with { Verified = false }, Refuted with { Id = "empty", TrueVariables = [] }]);
            store.Save([Refuted, Refuted with { Id = "sat", TrueVariables = [1, 1 << 28] }]);
        }

        using ResultStore reopened = ResultStore.Open(_folder["odd; name"]);
        Assert.Equal(Refuted, reopened.Find(Refuted.Id));
        Assert.Equal([1, 1 << 28], reopened.Find("sat")!.TrueVariables!);
        Assert.Empty(reopened.Find("empty")!.TrueVariables!);
        Assert.Null(reopened.Find("other"));
    }

    [Fact]
    public void Stores_that_open_one_new_folder_at_once_keep_every_result()
    {
        Parallel.For(0, 8, index =>
        {
            using ResultStore store = ResultStore.Open(_folder.Root);
            store.Save([Refuted with { Id = $"{index}" }]);
        });

        using ResultStore shared = ResultStore.Open(_folder.Root);
        Assert.All(Enumerable.Range(0, 8), index => Assert.NotNull(shared.Find($"{index}")));
    }

    [Fact]
    public void A_migration_keeps_the_rows_and_then_this_version_refuses_the_store()
    {
        using (ResultStore store = ResultStore.Open(_folder.Root))
            store.Save([Refuted]);

        using SqliteConnection database = Connect();
        SqliteSchema.Migrate(database, [.. SqliteSchema.Migrations, "ALTER TABLE results ADD note TEXT DEFAULT 'new'"]);

        using var query = new SqliteCommand("SELECT method || ' ' || note FROM results", database);
        Assert.Equal("cubes new", query.ExecuteScalar());
        Assert.Contains("upgrade satcluster", Refusal());
    }

    [Fact]
    public void A_failed_migration_changes_nothing()
    {
        using ResultStore store = ResultStore.Open(_folder.Root);
        store.Save([Refuted]);
        using SqliteConnection database = Connect();

        Assert.Throws<SqliteException>(
            () => SqliteSchema.Migrate(database, [.. SqliteSchema.Migrations, "DELETE FROM results", "nonsense"]));
        using ResultStore reopened = ResultStore.Open(_folder.Root);
        Assert.Equal(Refuted, reopened.Find(Refuted.Id));
    }

    [Fact]
    public void The_database_of_another_program_is_left_alone()
    {
        using (SqliteConnection database = Connect())
            SqliteSchema.Execute(database, "CREATE TABLE theirs (value)");
        byte[] before = File.ReadAllBytes(_folder[ResultStore.FileName]);

        Assert.Contains("not a SatCluster store", Refusal());
        Assert.Equal(before, File.ReadAllBytes(_folder[ResultStore.FileName]));
    }

    private string Refusal() => Assert.Throws<StoreException>(() => ResultStore.Open(_folder.Root)).Message;

    private SqliteConnection Connect()
    {
        var database = new SqliteConnection($"Data Source={_folder[ResultStore.FileName]};Pooling=false");
        database.Open();
        return database;
    }
}
