using SatCluster.Grains.Interfaces.Monitoring;
using SatCluster.Grains.Interfaces.Scheduling;

namespace SatCluster.Grains.Interfaces.Execution;

/// <summary>
/// Takes one run of one job on its way, on the job's home silo: it classifies, preprocesses, leases cubes, checkpoints
/// and stores the result. A call about a run that is over changes nothing.
/// </summary>
[Alias("satcluster.coordinator")]
internal interface ICoordinatorGrain : IGrainWithStringKey
{
    /// <summary>From its node: queue the job for a thread.</summary>
    [Alias("start")]
    Task Start(Assignment job);

    /// <summary>Checkpoint, give up the thread, and queue the job again.</summary>
    [Alias("suspend")]
    Task Suspend();

    /// <summary>The claim no longer holds: stop at once.</summary>
    [Alias("drop")]
    Task Drop();

    /// <summary>From a worker grain: a step has failed its check, so the job must end as an error.</summary>
    [Alias("fail-check")]
    Task FailCheck(string error);

    /// <summary>From a worker grain: numbers for a new worker, or null if the search takes none.</summary>
    [Alias("enlist")]
    Task<WorkerNumbers?> Enlist();

    /// <summary>A worker grain's heartbeat. Null if the search is over.</summary>
    [Alias("exchange")]
    Task<TeamReply?> Exchange(TeamUpdate update);

    /// <summary>What the job has done until now. Null unless the run has its thread.</summary>
    [Alias("get-story")]
    Task<JobStory?> GetStory();
}

/// <summary>Numbers that no other start of a worker has.</summary>
/// <param name="Worker">Its id in this run.</param>
/// <param name="Log">Its proof log, and so its range of clause ids, in all runs of the job.</param>
[GenerateSerializer, Immutable, Alias("satcluster.worker-numbers")]
internal sealed record WorkerNumbers([property: Id(0)] int Worker, [property: Id(1)] int Log);
