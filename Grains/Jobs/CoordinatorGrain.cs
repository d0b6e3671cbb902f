using Orleans.Concurrency;
using Orleans.Placement;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Threads;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Parallelism.Coordinating;
using SatCluster.Solver.Parallelism.Hosting;
using SatCluster.Solver.Parallelism.Protocol;

namespace SatCluster.Grains.Jobs;

/// <summary>
/// Runs one job on its silo's pool, and relays between the job's <see cref="Coordinator"/> and its workers.
/// </summary>
[GrainType("satcluster.coordinator"), Reentrant, PreferLocalPlacement]
internal sealed class CoordinatorGrain(SolverPool pool, LocalSites sites) : Grain, ICoordinatorGrain, IDisposable
{
    // Well within the 30 s after which Orleans fails a call.
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(10);

    private PooledJob? _job;
    private Task<SolveResult>? _result;
    private Crew? _crew;

    public Task<JobReply> Run(JobRequest request)
    {
        _result ??= SolveAsync(request);
        return Wait();
    }

    public async Task<JobReply> Wait()
    {
        _result ??= Task.FromException<SolveResult>(new InvalidOperationException("The job is lost."));
        await ((Task)_result).WaitAsync(LongestWait).ConfigureAwait(
            ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        if (!_result.IsCompleted)
            return new JobReply(null);

        DeactivateOnIdle();
        return new JobReply(await _result);
    }

    public Task Cancel()
    {
        _result ??= Task.FromResult(SolveResult.Stopped(StopCause.Cancelled));
        _job?.Cancel();
        return Task.CompletedTask;
    }

    public Task Report(WorkerReport report)
    {
        // A report that comes after the job's end has activated the grain anew.
        if (_result is null)
            DeactivateOnIdle();

        _crew?.Handle(report);
        return Task.CompletedTask;
    }

    /// <summary>A job that outlived its activation would have no coordinator.</summary>
    public void Dispose() => _job?.Cancel();

    private async Task<SolveResult> SolveAsync(JobRequest request)
    {
        request.Options.Validate();
        using PooledJob job = _job = new PooledJob(request, this.AsReference<ICoordinatorGrain>(), pool);
        try
        {
            if (await job.Search is { } search)
                await CoordinateAsync(job, search);
            return await job.Result;
        }
        finally
        {
            // Orleans may keep the activation for a while, but need not keep the formula.
            _job = null;
        }
    }

    private async Task CoordinateAsync(PooledJob job, Search search)
    {
        string id = this.GetPrimaryKeyString();
        try
        {
            sites.Add(id, search.Site);
            Crew crew = _crew = new Crew(id, search, GrainFactory);
            crew.Assemble();

            // Worker 0 is already running, and its own word of that may have come before there was a crew.
            crew.Handle(WorkerReport.Joined(search.First.Id));
            await job.SearchStopped;
            _crew = null;
            await crew.RetireAsync();
        }
        catch (Exception exception)
        {
            search.Site.Fail(exception);
        }
        finally
        {
            _crew = null;
            sites.Remove(id);
            job.EndSearch();
        }
    }
}
