using SatCluster.Solver.Parallelism.Protocol;

namespace SatCluster.Grains.Interfaces.Jobs;

/// <summary>One start of one worker, keyed by its number and its job's id.</summary>
[Alias("satcluster.worker")]
internal interface IWorkerGrain : IGrainWithIntegerCompoundKey
{
    /// <summary>
    /// Has the worker join its job once a thread would otherwise idle, and leave when another job needs that thread.
    /// Worker 0 needs no start: it goes on from the first try, on the job's own thread.
    /// </summary>
    [Alias("start")]
    Task Start([Immutable] SearchProblem problem);

    /// <summary>Hands over a lease. One that is late or repeated is ignored.</summary>
    [Alias("assign")]
    Task Assign([Immutable] Lease lease);

    /// <summary>Ends a worker that has left, or whose search has stopped. Replies once its thread is free.</summary>
    [Alias("retire")]
    Task Retire();
}
