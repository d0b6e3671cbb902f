using SatCluster.Solver.Memory;
using SatCluster.Solver.Parallelism.Hosting;
using SatCluster.Solver.Parallelism.Protocol;

namespace SatCluster.Solver.Jobs.Kinds;

/// <summary>
/// All that differs between kinds of job. Threads, scheduling, storage and recovery are the driver's. An instance
/// serves one run of one job, and a silo that only helps calls nothing but <see cref="Work"/>.
/// </summary>
internal interface IJobKind
{
    /// <summary>What is left to search, or null if the answer is at hand. A resumed job has its problem.</summary>
    SearchProblem? Prepare(JobContext job);

    /// <summary>The workers of one process, who may share what they only read.</summary>
    WorkerFactory Work(SearchProblem problem, MemoryBudget memory);

    /// <summary>Whether the first worker found the answer by itself, so that nobody need coordinate.</summary>
    bool TryAlone(JobContext job, SearchProblem problem, HostedWorker first) => false;

    /// <summary>The coordinator, which also writes and reads the job's checkpoints.</summary>
    ICoordinator Coordinate(JobContext job, SearchProblem problem);

    /// <summary>The checked result. Every worker has stopped.</summary>
    /// <param name="job">The job.</param>
    /// <param name="coordinator">The one that decided the search, if there was one.</param>
    SolveResult Conclude(JobContext job, ICoordinator? coordinator);

    /// <summary>Adds to a result what holds however the job ended.</summary>
    SolveResult Complete(SolveResult result) => result;

    static IJobKind Of(JobKind kind) => kind == JobKind.Solve ? new DecisionJob() : new EnumerationJob();
}
