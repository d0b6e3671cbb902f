using SatCluster.Solver.Engines;
using SatCluster.Solver.Engines.Cdcl.Deciding;
using SatCluster.Solver.Engines.Reconstruction;
using SatCluster.Solver.Splitting;

namespace SatCluster.Solver.Jobs;

/// <summary>
/// Gives a search its threads, and carries reports and leases between its workers and its coordinator.
/// </summary>
internal interface ISearchDriver
{
    /// <summary>Where the job is to go on, or null to start it from the beginning.</summary>
    Resumption? Resumption => null;

    /// <summary>If set, is given the finished proof to read, as a seekable stream.</summary>
    Action<Stream>? ProofKeeper => null;

    IPhaseObserver? Phases => null;

    /// <summary>Takes each piece of the job's output, such as listed models, in the coordinator's turn.</summary>
    Action<byte[]>? Output => null;

    /// <summary>Whether leases and reports may cross a network.</summary>
    bool SpansMachines => false;

    /// <summary>
    /// Runs the first worker on the calling thread, and stops the site once the coordinator has decided. Returns only
    /// when the site has stopped, nothing more will call the coordinator, and the site's proof logs have been joined
    /// by all others that a refutation needs.
    /// </summary>
    void Run(Search search);

    /// <summary>Adds to the job's result what only the driver knows.</summary>
    SolveResult Complete(SolveResult result) => result;
}

/// <summary>A search that a first try did not end.</summary>
/// <param name="Problem">What its workers solve.</param>
/// <param name="Coordinator">To be called by one thread at a time.</param>
/// <param name="Site">Where its workers in this process live.</param>
/// <param name="First">Worker 0, with all that it learned in the first try.</param>
/// <param name="MaxWorkers">The most workers at any time, the first included.</param>
internal sealed record Search(
    SearchProblem Problem, ICoordinator Coordinator, SearchSite Site, HostedWorker First, int MaxWorkers)
{
    // Beyond the numbers that a driver gives its workers.
    private const int FirstStandIn = 1 << 24;

    /// <summary>Only the lockstep driver replaces it, when it simulates a coordinator's death.</summary>
    public ICoordinator Coordinator { get; set; } = Coordinator;

    /// <summary>What the job has spent before, on one thread.</summary>
    public long StartTicks { get; init; }

    /// <summary>The reconstruction stack, for a driver that stores the search.</summary>
    public ModelExtension? Extension { get; init; }

    /// <summary>
    /// Works on the calling thread until the site has stopped. Should all workers run out of memory at once, one more
    /// tries alone.
    /// </summary>
    public void RunFirst(Action<WorkerReport> send)
    {
        First.Run(send);
        try
        {
            for (int id = FirstStandIn; !Site.Stopped.IsCancellationRequested && Site.WaitUntilDeserted(); id++)
                Site.Open(id)?.Run(send);
        }
        catch (Exception exception)
        {
            Site.Fail(exception);
        }
    }
}
