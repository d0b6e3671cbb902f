using Orleans.Concurrency;
using Orleans.Placement;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Threads;
using SatCluster.Solver.Parallelism.Hosting;
using SatCluster.Solver.Parallelism.Protocol;

namespace SatCluster.Grains.Jobs;

/// <summary>
/// Runs one <see cref="HostedWorker"/> on a spare thread of its silo's pool, and brings it its leases.
/// </summary>
[GrainType("satcluster.worker"), Reentrant, PreferLocalPlacement]
internal sealed class WorkerGrain(SolverPool pool, LocalSites sites) : Grain, IWorkerGrain
{
    private readonly TaskCompletionSource _threadFreed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private PoolWork? _work;

    public Task Start(SearchProblem problem)
    {
        int id = (int)this.GetPrimaryKeyLong(out string? job);
        if (_work is null && sites.Find(job!) is { } site)
        {
            Action<WorkerReport> send = Reporting.To(GrainFactory.GetGrain<ICoordinatorGrain>(job!), site);
            _work = new PoolWork(() => Work(site, id, send));
            pool.EnqueueSpare(_work);
        }

        return Task.CompletedTask;
    }

    public Task Assign(Lease lease)
    {
        this.GetPrimaryKeyLong(out string? job);
        sites.Find(job!)?.Deliver(lease);
        return Task.CompletedTask;
    }

    public async Task Retire()
    {
        if (_work is not null && !pool.TryWithdraw(_work))
            await _threadFreed.Task;
        _threadFreed.TrySetResult();
        DeactivateOnIdle();
    }

    /// <summary>Runs on the pool's thread.</summary>
    private void Work(SearchSite site, int id, Action<WorkerReport> send)
    {
        try
        {
            site.Open(id)?.Run(send, mustLeave: () => pool.MustYield(_work!));
        }
        catch (Exception exception)
        {
            site.Fail(exception);
        }

        _threadFreed.TrySetResult();
    }
}
