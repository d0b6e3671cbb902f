using SatCluster.Grains.Interfaces.Jobs;

namespace SatCluster.Grains.Interfaces.Monitoring;

/// <summary>
/// Keeps the history of the cluster's load. There is one, with key 0. It is apart from the scheduler so that watching
/// never holds up a job, and its successor goes on from the samples in the store.
/// </summary>
[Alias("satcluster.monitor")]
internal interface IMonitorGrain : IGrainWithIntegerKey
{
    /// <summary>From the scheduler, once a second: take the pulse of these silos.</summary>
    [Alias("sample")]
    Task Sample([Immutable] SiloView[] silos);

    /// <summary>The samples of the span that are later than <paramref name="after"/>.</summary>
    [Alias("get-history")]
    Task<LoadSample[]> GetHistory(TimeSpan span, DateTimeOffset? after);

    /// <summary>One for each of the addresses, in order.</summary>
    [Alias("get-loads")]
    Task<SiloLoad[]> GetLoads([Immutable] string[] addresses);
}

/// <summary>The jobs that have not ended.</summary>
/// <param name="Queued">How many wait.</param>
/// <param name="Running">How many a silo has.</param>
/// <param name="Age">The time since the submission of the oldest that waits.</param>
[GenerateSerializer, Immutable, Alias("satcluster.backlog")]
internal sealed record Backlog(
    [property: Id(0)] long Queued, [property: Id(1)] long Running, [property: Id(2)] TimeSpan Age);

/// <summary>What the monitor tells a silo, for its metrics.</summary>
/// <param name="Silo">That silo, as the scheduler sees it.</param>
/// <param name="Silos">How many report to the scheduler.</param>
/// <param name="Backlog">The cluster's.</param>
[GenerateSerializer, Immutable, Alias("satcluster.outlook")]
internal sealed record Outlook(
    [property: Id(0)] SiloView Silo, [property: Id(1)] int Silos, [property: Id(2)] Backlog Backlog);

/// <summary>A silo's totals since it started, so that a pulse that is lost loses no work.</summary>
[GenerateSerializer, Immutable, Alias("satcluster.pulse")]
internal sealed record Pulse([property: Id(0)] string Host, [property: Id(1)] TimeSpan Uptime)
{
    [Id(2)] public long Jobs { get; init; }

    [Id(3)] public long Cubes { get; init; }

    [Id(4)] public long Conflicts { get; init; }

    [Id(5)] public long SharedClauses { get; init; }

    /// <summary>The bytes that its process has resident now.</summary>
    [Id(6)] public long UsedMemory { get; init; }
}
