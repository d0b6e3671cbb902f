using SatCluster.Solver.Engines;
using SatCluster.Solver.Parallelism.Hosting;

namespace SatCluster.Solver.Jobs.Drivers;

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

    /// <summary>Whether it stores the search, so that the engines should record their best clauses for it.</summary>
    bool KeepsWork => SpansMachines;

    /// <summary>The threads that may share the preprocessing of a job of so many workers, or null for one.</summary>
    IThreadTeam? TeamOf(int workers) => null;

    /// <summary>
    /// Runs the first worker on the calling thread, and stops the site once the coordinator has decided. Returns only
    /// when the site has stopped, nothing more will call the coordinator, and the site's proof logs have been joined
    /// by all others that a refutation needs.
    /// </summary>
    void Run(Search search);

    /// <summary>Adds to the job's result what only the driver knows.</summary>
    SolveResult Complete(SolveResult result) => result;
}
