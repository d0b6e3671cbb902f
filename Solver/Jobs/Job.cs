using System.Runtime.ExceptionServices;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs.Drivers;
using SatCluster.Solver.Jobs.Kinds;
using SatCluster.Solver.Memory;
using SatCluster.Solver.Parallelism.Hosting;
using SatCluster.Solver.Parallelism.Protocol;
using SatCluster.Solver.Proofs;

namespace SatCluster.Solver.Jobs;

/// <summary>
/// A job's way to its result, the same for every kind and under every driver. It runs on the calling thread, and only
/// the search takes more.
/// </summary>
internal static class Job
{
    /// <exception cref="ProofException">The proof cannot be written, or fails its check.</exception>
    public static SolveResult Run(
        Formula formula,
        SolveOptions options,
        ISearchDriver driver,
        IProgress<SolveProgress>? progress,
        CancellationToken cancellation)
    {
        driver = options.Deterministic ? new LockstepDriver(options, driver) : driver;
        return options.CubesOnly && formula.CubeCount > 0
            ? ConfinedJob.Run(formula, options, Solve, cancellation)
            : Solve(formula);

        SolveResult Solve(Formula posed)
        {
            using var job = new JobContext(posed, options, driver, progress, cancellation);
            IJobKind kind = IJobKind.Of(options.Kind);
            SolveResult result = AnswerOrStop(kind, job) with { EngineMemory = job.Memory.Peak };
            return driver.Complete(kind.Complete(result).With(job.Snapshot()));
        }
    }

    private static SolveResult AnswerOrStop(IJobKind kind, JobContext job)
    {
        try
        {
            return kind.Conclude(job, kind.Prepare(job) is { } problem ? Search(kind, job, problem) : null);
        }
        catch (OperationCanceledException) when (job.Clock.Token.IsCancellationRequested)
        {
            return SolveResult.Stopped(job.Clock);
        }
        catch (TickLimitException exception)
        {
            return SolveResult.Stopped(StopCause.Timeout) with { Reason = exception.Message };
        }
        catch (MemoryLimitException exception)
        {
            return SolveResult.Stopped(StopCause.MemoryLimit) with { Reason = exception.Message };
        }
        catch (OutOfMemoryException)
        {
            return SolveResult.Stopped(StopCause.MemoryLimit);
        }
    }

    private static ICoordinator? Search(IJobKind kind, JobContext job, SearchProblem problem)
    {
        using var site = new SearchSite(
            kind.Work(problem, job.Memory), job.Options.Workers, job.Memory, job.Proof?.Workspace, job.Clock);
        job.EngineEffort = () => site.Effort;
        HostedWorker first = site.Open(0)!;
        try
        {
            return kind.TryAlone(job, problem, first) ? null : SearchTogether(kind, job, problem, site, first);
        }
        finally
        {
            site.Retire(first);
        }
    }

    private static ICoordinator SearchTogether(
        IJobKind kind, JobContext job, SearchProblem problem, SearchSite site, HostedWorker first)
    {
        job.Clock.Token.ThrowIfCancellationRequested();
        job.Enter(SolvePhase.Searching, "search");
        job.StartTimers();
        ICoordinator coordinator = kind.Coordinate(job, problem);
        if (job.Driver.Resumption?.Checkpoint is { } checkpoint)
            coordinator.Restore(checkpoint);
        job.Search = new Search(problem, coordinator, site, first, job.Options.Workers)
        {
            Extension = job.Extension,
            StartTicks = job.Snapshot().Ticks,
        };
        job.Driver.Run(job.Search);

        // An answer stands if another worker ran out of memory or disk meanwhile. Any other failure is a fault.
        (coordinator, ExceptionDispatchInfo? failure) = (job.Search.Coordinator, site.Failure);
        bool isShortage = failure?.SourceException is MemoryLimitException or ProofException { IsFailedCheck: false };
        if (!coordinator.IsDecided || !isShortage)
            failure?.Throw();
        return coordinator.IsDecided ? coordinator : throw new OperationCanceledException(job.Clock.Token);
    }
}
