using System.Net;
using SatCluster.Grains.Common;
using SatCluster.Grains.Execution.Nodes;
using SatCluster.Silo.Stores;
using SatCluster.Solver.Memory;

namespace SatCluster.Silo.Hosting;

/// <summary>How to run one silo of a cluster.</summary>
internal sealed record SiloSettings
{
    /// <summary>The database of the cluster to join, or null to run alone on SQLite.</summary>
    public string? Postgres { get; init; }

    /// <summary>The folder of the SQLite store, or null for one that ends with the silo.</summary>
    public string? DataFolder { get; init; } = "satcluster-data";

    public StoreOptions Store { get; init; } = new();

    /// <summary>Its solving threads. With none, it only serves calls.</summary>
    public int Workers { get; init; } = Environment.ProcessorCount;

    /// <summary>The bytes that it offers to jobs: by default, 80% of what the process may use.</summary>
    public long Memory { get; init; } = ProcessMemory.Limit / 5 * 4;

    /// <summary>Whether only its own process reaches it. It then opens no port, whatever is set below.</summary>
    public bool IsSolitary { get; init; }

    /// <summary>Where other silos and Orleans clients reach it.</summary>
    public IPAddress AdvertisedAddress { get; init; } = IPAddress.Loopback;

    /// <summary>Where it listens, if not on the advertised address.</summary>
    public IPAddress? ListenAddress { get; init; }

    public int SiloPort { get; init; } = 11111;

    /// <summary>For Orleans clients; 0 opens none.</summary>
    public int GatewayPort { get; init; } = 30000;

    /// <summary>How long a job is kept after its end, or null for ever.</summary>
    public TimeSpan? Retention { get; init; }

    /// <summary>The number of queued jobs past which submissions are refused.</summary>
    public long QueueLimit { get; init; } = 1_000_000;

    /// <inheritdoc cref="NodeSettings.TokenHash"/>
    public byte[]? TokenHash { get; init; }

    /// <inheritdoc cref="NodeSettings.DiskQuota"/>
    public long? DiskQuota { get; init; }

    /// <summary>What its own process lends it.</summary>
    public LentFormulas? Loans { get; init; }

    /// <summary>Has the last word on the silo, at each of its starts. TLS is turned on here.</summary>
    public Action<ISiloBuilder>? Configure { get; init; }
}
