using SatCluster.Solver.Splitting;

namespace SatCluster.Solver.Jobs;

/// <summary>
/// Gives a search its threads, and carries reports and leases between its workers and its coordinator.
/// </summary>
internal interface ISearchDriver
{
    /// <summary>
    /// Runs the first worker on the calling thread, and stops the site once the coordinator has decided. Returns only
    /// when every worker has retired and nothing more will call the coordinator.
    /// </summary>
    void Run(Search search);
}

/// <summary>A search that a first try did not end.</summary>
/// <param name="Problem">What its workers solve.</param>
/// <param name="Coordinator">To be called by one thread at a time.</param>
/// <param name="Site">Where its workers in this process live.</param>
/// <param name="First">Worker 0, with all that it learned in the first try.</param>
/// <param name="MaxWorkers">The most workers at any time, the first included.</param>
internal sealed record Search(
    SearchProblem Problem, Coordinator Coordinator, SearchSite Site, HostedWorker First, int MaxWorkers);
