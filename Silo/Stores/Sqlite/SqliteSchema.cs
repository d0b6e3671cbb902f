using Microsoft.Data.Sqlite;
using SatCluster.Silo.Stores.Sql;

namespace SatCluster.Silo.Stores.Sqlite;

/// <summary>Brings an older SQLite store up to date.</summary>
internal static class SqliteSchema
{
    /// <summary>"SATC" in the file's header, which tells our store from any other SQLite database.</summary>
    private const int ApplicationId = 0x53415443;

    /// <summary>Step n takes a store from version n to n + 1. A released step never changes: add another.</summary>
    public static IReadOnlyList<string> Migrations { get; } = JobSchema.Steps(Dialect.Sqlite);

    /// <summary>Applies the missing steps, all or none, while other runs wait.</summary>
    /// <exception cref="StoreException">The database is newer than the steps, or not ours. It is unchanged.</exception>
    public static void Migrate(SqliteConnection connection, IReadOnlyList<string> migrations)
    {
        connection.CreateFunction<string, byte[], byte[]>("checksum_of", Checksum.Of);
        using SqliteTransaction transaction = connection.BeginTransaction(deferred: false);
        for (int step = VersionOf(connection, migrations.Count); step < migrations.Count; step++)
        {
            Execute(connection, migrations[step]);
            Execute(connection, $"PRAGMA application_id = {ApplicationId}; PRAGMA user_version = {step + 1}");
        }

        transaction.Commit();
    }

    /// <summary>0 for an empty database.</summary>
    /// <exception cref="StoreException">It is newer than <paramref name="latest"/>, or not ours.</exception>
    public static int VersionOf(SqliteConnection connection, int latest)
    {
        long version = Number(connection, "PRAGMA user_version");
        bool isEmpty = version == 0 && Number(connection, "SELECT count(*) FROM sqlite_schema") == 0;
        if (!isEmpty && Number(connection, "PRAGMA application_id") != ApplicationId)
            throw new StoreException($"{connection.DataSource} is not a SatCluster store");
        return version <= latest ? (int)version : throw new StoreException(
            $"{connection.DataSource} has store version {version}, and this satcluster knows versions up to "
            + $"{latest}: upgrade satcluster, or use another --data folder");
    }

    public static void Execute(SqliteConnection connection, string statements)
    {
        using SqliteCommand command = connection.CreateCommand();
        command.CommandText = statements;
        command.ExecuteNonQuery();
    }

    private static long Number(SqliteConnection connection, string query)
    {
        using SqliteCommand command = connection.CreateCommand();
        command.CommandText = query;
        return (long)command.ExecuteScalar()!;
    }
}
