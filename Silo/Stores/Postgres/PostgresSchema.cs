using Npgsql;
using SatCluster.Silo.Stores.Sql;

namespace SatCluster.Silo.Stores.Postgres;

/// <summary>The steps that bring a cluster's database up to date.</summary>
internal static class PostgresSchema
{
    /// <summary>"SATC", as the key of the advisory lock that migrating silos queue for.</summary>
    private const int MigrationLock = 0x53415443;

    /// <summary>
    /// Step n takes the database from version n to n + 1. A released step never changes: add another.
    /// </summary>
    public static IReadOnlyList<string> Migrations { get; } =
        [MembershipSchema.FirstStep, .. JobSchema.Steps(Dialect.Postgres)];

    /// <summary>Applies the missing steps, all or none, while other silos wait.</summary>
    /// <exception cref="StoreException">The database is newer than the steps. It is unchanged.</exception>
    public static async Task MigrateAsync(
        NpgsqlConnection connection, IReadOnlyList<string> migrations, string name, CancellationToken cancellation)
    {
        using NpgsqlTransaction transaction =
            await connection.BeginTransactionAsync(cancellation).ConfigureAwait(false);
        await RunAsync("SET LOCAL lock_timeout = 0; SET LOCAL idle_in_transaction_session_timeout = '30s'")
            .ConfigureAwait(false);
        await RunAsync($"SELECT pg_advisory_xact_lock({MigrationLock})").ConfigureAwait(false);

        // Not IF NOT EXISTS, which needs the right to create tables even where there is nothing to do.
        if (await RunAsync("SELECT to_regclass('satcluster_migrations') IS NULL").ConfigureAwait(false) is true)
        {
            await RunAsync(
                "CREATE TABLE satcluster_migrations (version integer PRIMARY KEY, applied timestamptz DEFAULT now())")
                .ConfigureAwait(false);
        }

        int version =
            await RunAsync("SELECT max(version) FROM satcluster_migrations").ConfigureAwait(false) as int? ?? 0;
        if (version > migrations.Count)
        {
            throw new StoreException(
                $"{name} has store version {version}, and this satcluster knows versions up to {migrations.Count}: "
                + "upgrade satcluster");
        }

        for (int step = version; step < migrations.Count; step++)
        {
            await RunAsync(migrations[step]).ConfigureAwait(false);
            await RunAsync($"INSERT INTO satcluster_migrations (version) VALUES ({step + 1})").ConfigureAwait(false);
        }

        await transaction.CommitAsync(cancellation).ConfigureAwait(false);

        async Task<object?> RunAsync(string sql)
        {
            using var command = new NpgsqlCommand(sql, connection) { CommandTimeout = 0 };
            return await command.ExecuteScalarAsync(cancellation).ConfigureAwait(false);
        }
    }
}
