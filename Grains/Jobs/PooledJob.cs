using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Threads;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Jobs.Drivers;
using SatCluster.Solver.Parallelism.Hosting;

namespace SatCluster.Grains.Jobs;

/// <summary>
/// A job on a thread of the pool, as its coordinator grain sees it. If the job comes to a search, this driver hands
/// that to the grain, and the thread carries on as worker 0.
/// </summary>
internal sealed class PooledJob : ISearchDriver, IDisposable
{
    private const TaskCreationOptions OffThisThread = TaskCreationOptions.RunContinuationsAsynchronously;

    private readonly TaskCompletionSource<Search?> _search = new(OffThisThread);
    private readonly TaskCompletionSource _searchStopped = new(OffThisThread);
    private readonly TaskCompletionSource _workersRetired = new();
    private readonly TaskCompletionSource<SolveResult> _result = new(OffThisThread);
    private readonly CancellationTokenSource _cancellation = new();
    private readonly ICoordinatorGrain _coordinator;
    private readonly SolverPool _pool;
    private readonly PoolWork _work;

    public PooledJob(JobRequest request, ICoordinatorGrain coordinator, SolverPool pool)
    {
        _coordinator = coordinator;
        _pool = pool;
        SolveOptions options = request.Options.OnThreads(Math.Min(request.Options.Workers, pool.Size));
        _work = new PoolWork(() => Solve(request.Formula, options));
        pool.EnqueueJob(_work);
    }

    /// <summary>The search that needs a coordinator, or null if the job ended without one.</summary>
    public Task<Search?> Search => _search.Task;

    /// <summary>Completes when the search has stopped, for whatever reason.</summary>
    public Task SearchStopped => _searchStopped.Task;

    public Task<SolveResult> Result => _result.Task;

    /// <summary>Lets the job go on from its search. The other workers must have retired.</summary>
    public void EndSearch() => _workersRetired.SetResult();

    public void Cancel()
    {
        if (_result.Task.IsCompleted)
            return;

        _cancellation.Cancel();
        if (!_pool.TryWithdraw(_work))
            return;

        _result.SetResult(SolveResult.Stopped(StopCause.Cancelled));
        _search.SetResult(null);
    }

    public void Dispose() => _cancellation.Dispose();

    void ISearchDriver.Run(Search search)
    {
        _search.SetResult(search);
        search.RunFirst(Reporting.To(_coordinator, search.Site));
        _searchStopped.SetResult();
        _workersRetired.Task.Wait();
    }

    private void Solve(Formula formula, SolveOptions options)
    {
        try
        {
            _result.SetResult(Job.Run(formula, options, this, progress: null, _cancellation.Token));
        }
        catch (Exception exception)
        {
            _result.SetException(exception);
        }

        _search.TrySetResult(null);
    }
}
