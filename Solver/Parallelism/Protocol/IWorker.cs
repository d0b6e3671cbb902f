using SatCluster.Solver.Jobs;
using SatCluster.Solver.Parallelism.Sharing;
using SatCluster.Solver.Proofs;

namespace SatCluster.Solver.Parallelism.Protocol;

/// <summary>Starts a worker of one search, in one process. It must be quick: engines are built in a step.</summary>
internal delegate IWorker WorkerFactory(int id, IProofLog? log, ClauseHub? hub);

/// <summary>One worker's loop: leases in, reports out, with no I/O, clock or thread.</summary>
internal interface IWorker : IDisposable
{
    int Id { get; }

    /// <summary>Whether it waits for a lease.</summary>
    bool IsIdle { get; }

    /// <summary>Grows during a step too. Any thread may ask.</summary>
    long Ticks { get; }

    SolveStatistics Statistics { get; }

    /// <summary>A lease that is late or repeated is ignored.</summary>
    void Accept(Lease lease);

    /// <summary>Works on the lease for a fraction of a second. A report ends the lease.</summary>
    WorkerReport? Step(CancellationToken cancellation);
}
