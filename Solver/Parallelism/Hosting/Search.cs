using SatCluster.Solver.Engines.Reconstruction;
using SatCluster.Solver.Parallelism.Protocol;

namespace SatCluster.Solver.Parallelism.Hosting;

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
    /// The best clauses that the workers here have learned, or null if none is new since the last call. The proof steps
    /// that they cite must be stored before they are. Any thread may call this, also after the search.
    /// </summary>
    public byte[]? SaveLearned() => (Problem.Engine.Keeper as KeptClauses)?.Save();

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
