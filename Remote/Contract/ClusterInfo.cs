namespace SatCluster.Remote;

/// <summary>The whole cluster, as one silo sees it.</summary>
public sealed record ClusterInfo
{
    /// <summary>The version of the silo that answered.</summary>
    public required string Version { get; init; }

    /// <summary>Those that are reporting.</summary>
    public required IReadOnlyList<SiloInfo> Silos { get; init; }

    /// <summary>All that are stored.</summary>
    public required StateCounts Jobs { get; init; }

    /// <summary>The number of queued jobs past which submissions must wait.</summary>
    public long QueueLimit { get; init; }
}

/// <summary>A silo as it last reported.</summary>
public sealed record SiloInfo
{
    /// <summary>Its endpoint and generation.</summary>
    public required string Address { get; init; }

    /// <summary>Its solving threads.</summary>
    public int Workers { get; init; }

    /// <summary>Those that a job has.</summary>
    public int BusyWorkers { get; init; }

    /// <summary>The bytes that it offers to jobs.</summary>
    public long MemoryBytes { get; init; }

    /// <summary>The bytes that its jobs hold, or are expected to need.</summary>
    public long ReservedBytes { get; init; }

    /// <summary>The ids of the jobs that have a thread on it.</summary>
    public required IReadOnlyList<string> Jobs { get; init; }

    /// <summary>Whether it is handing its work over in order to stop.</summary>
    public bool Draining { get; init; }
}
