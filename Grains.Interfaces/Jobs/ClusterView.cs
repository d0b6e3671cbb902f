using SatCluster.Grains.Interfaces.People;

namespace SatCluster.Grains.Interfaces.Jobs;

/// <summary>How many jobs have each status.</summary>
[GenerateSerializer, Immutable, Alias("satcluster.job-counts")]
internal readonly record struct JobCounts(
    [property: Id(0)] long Queued,
    [property: Id(1)] long Running,
    [property: Id(2)] long Sat,
    [property: Id(3)] long Unsat,
    [property: Id(4)] long Unknown,
    [property: Id(5)] long Error,
    [property: Id(6)] long Cancelled)
{
    [Id(7)] public long Paused { get; init; }

    public long Total => Queued + Running + Paused + Sat + Unsat + Unknown + Error + Cancelled;
}

/// <summary>Jobs that are looked after together, and that together get a fair share of the cluster.</summary>
[GenerateSerializer, Immutable, Alias("satcluster.batch-view")]
internal sealed record BatchView(
    [property: Id(0)] string Id,
    [property: Id(1)] string Name,
    [property: Id(2)] DateTimeOffset Created,
    [property: Id(3)] JobCounts Jobs)
{
    [Id(4)] public string Owner { get; init; } = Caller.AdminName;

    /// <summary>It then takes no further job, for good.</summary>
    [Id(5)] public bool IsCancelled { get; init; }

    /// <summary>Jobs that join it are then paused too.</summary>
    [Id(6)] public bool IsPaused { get; init; }

    /// <summary>Whether its sender has lately said that more is to come.</summary>
    [Id(7)] public bool IsArriving { get; init; }

    /// <summary>The jobs that its sender has announced, with those that have come.</summary>
    [Id(8)] public long Expected { get; init; }

    /// <summary>The batch whose unsolved jobs it runs again.</summary>
    [Id(9)] public string? RerunOf { get; init; }

    /// <summary>The oldest first.</summary>
    [Id(10)] public string[] Reruns { get; init; } = [];
}

/// <summary>A silo as it last reported.</summary>
/// <param name="Address">Its endpoint and generation.</param>
/// <param name="Workers">Its solving threads.</param>
/// <param name="BusyWorkers">Those that a job has.</param>
/// <param name="Memory">The bytes that it offers to jobs.</param>
/// <param name="ReservedMemory">The bytes that its jobs hold, or are expected to need.</param>
/// <param name="Jobs">The ids of the jobs that have a thread on it.</param>
/// <param name="IsDraining">Whether it is handing its work over in order to stop.</param>
[GenerateSerializer, Immutable, Alias("satcluster.silo-view")]
internal sealed record SiloView(
    [property: Id(0)] string Address,
    [property: Id(1)] int Workers,
    [property: Id(2)] int BusyWorkers,
    [property: Id(3)] long Memory,
    [property: Id(4)] long ReservedMemory,
    [property: Id(5)] string[] Jobs,
    [property: Id(6)] bool IsDraining);

/// <summary>The whole cluster. Past <paramref name="QueueLimit"/> queued jobs, submissions are refused.</summary>
/// <param name="Silos">Those that are reporting.</param>
/// <param name="Jobs">All that are stored.</param>
/// <param name="QueueLimit">Of the silo that answered.</param>
[GenerateSerializer, Immutable, Alias("satcluster.cluster-view")]
internal sealed record ClusterView(
    [property: Id(0)] SiloView[] Silos, [property: Id(1)] JobCounts Jobs, [property: Id(2)] long QueueLimit);
