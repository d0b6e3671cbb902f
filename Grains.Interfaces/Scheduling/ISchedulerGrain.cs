using SatCluster.Grains.Interfaces.Jobs;

namespace SatCluster.Grains.Interfaces.Scheduling;

/// <summary>
/// Decides which job gets which thread. There is one, with key 0. It keeps nothing that the store and the silos' next
/// reports would not tell its successor, and it sees no formula, cube or clause.
/// </summary>
[Alias("satcluster.scheduler")]
internal interface ISchedulerGrain : IGrainWithIntegerKey
{
    /// <summary>A silo's heartbeat. Null orders mean that it should carry on: the store is slow or away.</summary>
    [Alias("sync")]
    Task<Orders?> Sync(SiloReport report);

    /// <summary>Jobs were queued. Without this call they would be found within a second.</summary>
    [Alias("submitted")]
    Task Submitted();

    /// <summary>Jobs were cancelled, or their priorities changed.</summary>
    [Alias("changed")]
    Task Changed();

    /// <summary>Replies when one of the jobs may have ended, and within a second in any case.</summary>
    [Alias("wait-for-end")]
    Task WaitForEnd([Immutable] string[] ids);

    /// <summary>Those of the jobs that some silo reports.</summary>
    [Alias("get-live")]
    Task<LiveJob[]> GetLive([Immutable] string[] ids);

    [Alias("get-silos")]
    Task<SiloView[]> GetSilos();
}

/// <summary>What the store does not yet know of a running job.</summary>
[GenerateSerializer, Immutable, Alias("satcluster.live-job")]
internal sealed record LiveJob(
    [property: Id(0)] string Id, [property: Id(1)] JobProgress Progress, [property: Id(2)] int Workers);
