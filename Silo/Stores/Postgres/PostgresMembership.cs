using Microsoft.Extensions.DependencyInjection;
using Npgsql;
using Orleans.Configuration;

namespace SatCluster.Silo.Stores.Postgres;

/// <summary>Lets silos find each other through their database.</summary>
internal static class PostgresMembership
{
    /// <param name="silo">The silo to set up.</param>
    /// <param name="connection">As <c>--postgres</c> takes it. Open the store first: that makes the tables.</param>
    public static ISiloBuilder UsePostgresMembership(this ISiloBuilder silo, string connection)
    {
        // A pool of its own, so that a vote or a heartbeat never waits behind the store's work.
        NpgsqlConnectionStringBuilder settings = PostgresSettings.Parse(connection);
        settings.ApplicationName += " membership";
        settings.MinPoolSize = 0;
        settings.MaxPoolSize = 3;
        settings.CommandTimeout = 10;

        // Its few statements gain nothing by being prepared, and a pooler would mix them up.
        settings.MaxAutoPrepare = 0;
        silo.Services.AddSingleton(_ => new PostgresSource(settings));
        silo.Configure<ClusterMembershipOptions>(SetTimings);
        silo.Configure<SiloOptions>(options => options.SiloName = SiloVersions.SiloName);
        return silo.UseAdoNetClustering(clustering => clustering.Configure<PostgresSource>(
            (options, source) => (options.Invariant, options.DataSource) = ("Npgsql", source)));
    }

    /// <summary>
    /// A silent silo is declared dead in about four seconds. Being wrong is cheap: its jobs resume from their
    /// checkpoints, and it joins again.
    /// </summary>
    private static void SetTimings(ClusterMembershipOptions options)
    {
        options.ProbeTimeout = options.MinProbeTimeout = options.MaxProbeTimeout = TimeSpan.FromSeconds(1);
        options.NumMissedProbesLimit = 3;

        // A silo that is cut off from the others learns of its death only from the table.
        options.TableRefreshTimeout = TimeSpan.FromSeconds(3);

        // After all silos have died, the first to start waits until their heartbeats are this stale.
        options.IAmAliveTablePublishTimeout = TimeSpan.FromSeconds(2);
        options.NumMissedTableIAmAliveLimit = 3;

        options.DeathVoteExpirationTimeout = TimeSpan.FromSeconds(30);
        options.MaxJoinAttemptTime = TimeSpan.FromMinutes(1);
    }
}
