using System.Diagnostics;
using Npgsql;
using SatCluster.Silo.Stores.Sql;

namespace SatCluster.Silo.Stores.Postgres;

/// <summary>Keeps a silo from migrating or joining a cluster in which silos of another version run.</summary>
internal static class SiloVersions
{
    private const string Prefix = "satcluster ";
    private const int StaleSeconds = 6;

    private static readonly string Ours = typeof(SiloVersions).Assembly.GetName().Version!.ToString(3);

    /// <summary>For this silo's row of membership. A silo of 0.1 has no version in its name.</summary>
    public static string SiloName => Prefix + Ours;

    /// <summary>Silos that were killed just now are waited out.</summary>
    /// <exception cref="StoreException">One of another version goes on beating.</exception>
    public static async Task EnsureNoOtherAsync(
        NpgsqlConnection connection, string database, CancellationToken cancellation)
    {
        // Not to_regclass: the session would remember a table's absence while it waits for another to migrate.
        using var known = new NpgsqlCommand(
            """
            SELECT count(*) = 2 FROM pg_class
            WHERE relname IN ('satcluster_migrations', 'silos') AND pg_table_is_visible(oid)
            """,
            connection);
        if (await known.ExecuteScalarAsync(cancellation).ConfigureAwait(false) is false)
            return;

        using var other = new NpgsqlCommand(
            $"""
            SELECT CASE WHEN starts_with(name, '{Prefix}') THEN name ELSE '{Prefix}0.1' END || ' on ' || host
            FROM silos WHERE name <> '{SiloName}' AND NOT {MembershipSchema.IsDead}
                AND heartbeat > now() - interval '{StaleSeconds} seconds'
            """,
            connection);
        long start = Stopwatch.GetTimestamp();
        while (await other.ExecuteScalarAsync(cancellation).ConfigureAwait(false) is string silo)
        {
            if (Stopwatch.GetElapsedTime(start).TotalSeconds > StaleSeconds + 1)
            {
                throw new StoreException(
                    $"{database} is in use by {silo}, and this is {Ours}: stop all silos before starting another "
                    + "version");
            }

            await Task.Delay(TimeSpan.FromSeconds(0.25), cancellation).ConfigureAwait(false);
        }
    }
}
