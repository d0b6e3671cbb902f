using SatCluster.Solver.Parallelism.Protocol;

namespace SatCluster.Grains.Interfaces.Jobs;

/// <summary>One job, keyed by its id. It runs once, and forgets the job when it has replied with the result.</summary>
[Alias("satcluster.coordinator")]
internal interface ICoordinatorGrain : IGrainWithStringKey
{
    /// <summary>Queues the job, unless that is done already, and then waits as <see cref="Wait"/> does.</summary>
    [Alias("run")]
    Task<JobReply> Run(JobRequest request);

    /// <summary>Replies when the job ends, or with no result before the call would time out.</summary>
    [Alias("wait")]
    Task<JobReply> Wait();

    /// <summary>Ends the job as cancelled, even if this call overtakes the one that queues it.</summary>
    [Alias("cancel")]
    Task Cancel();

    /// <summary>Takes a worker's report, and sends out the leases that follow from it.</summary>
    [Alias("report")]
    Task Report([Immutable] WorkerReport report);
}
