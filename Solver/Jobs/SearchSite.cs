using System.Runtime.ExceptionServices;
using SatCluster.Solver.Memory;
using SatCluster.Solver.Proofs;
using SatCluster.Solver.Sharing;
using SatCluster.Solver.Splitting;

namespace SatCluster.Solver.Jobs;

/// <summary>
/// What the workers of one search share within one process: memory budget, clause hub, proof logs and the signal to
/// stop. Safe to use from many threads.
/// </summary>
internal sealed class SearchSite(int maxWorkers, MemoryBudget memory, ProofWorkspace? proofs, JobClock clock)
    : IDisposable
{
    private readonly object _lock = new();
    private readonly ClauseHub? _hub = maxWorkers > 1 ? new ClauseHub(maxWorkers) : null;
    private readonly CancellationTokenSource _stop = CancellationTokenSource.CreateLinkedTokenSource(clock.Token);
    private readonly List<HostedWorker> _workers = [];
    private Effort _retired;
    private bool _isStopped;

    // The workers that were opened and are not yet freed.
    private int _held;

    /// <summary>What ended the first worker that failed.</summary>
    public ExceptionDispatchInfo? Failure { get; private set; }

    /// <summary>Of all its workers, past and present.</summary>
    public Effort Effort
    {
        get
        {
            lock (_lock)
            {
                Effort sum = _retired;
                foreach (HostedWorker worker in _workers)
                    sum += worker.Effort;
                return sum;
            }
        }
    }

    /// <summary>Creates a worker for the caller to run and retire, or returns null if the search has stopped.</summary>
    public HostedWorker? Open(int id, SearchProblem problem)
    {
        lock (_lock)
        {
            if (_isStopped)
                return null;

            ProofLog? log = proofs?.OpenLog();
            var searcher = new SearchWorker(id, problem, memory, log, _hub);
            var worker = new HostedWorker(this, clock, searcher, log, _stop.Token);
            _workers.Add(worker);
            _held++;
            return worker;
        }
    }

    /// <summary>Hands the lease to its worker, unless that has retired.</summary>
    public void Deliver(Lease lease)
    {
        lock (_lock)
            _workers.Find(worker => worker.Id == lease.Worker)?.Post(lease);
    }

    /// <summary>Frees a worker that no thread is running, and keeps its effort.</summary>
    public void Retire(HostedWorker worker)
    {
        lock (_lock)
        {
            if (!_workers.Remove(worker))
                return;
            _retired += worker.Effort;
        }

        try
        {
            worker.Dispose();
        }
        finally
        {
            lock (_lock)
            {
                _held--;
                Monitor.Pulse(_lock);
            }
        }
    }

    /// <summary>Ends the search without an answer, unless it has one.</summary>
    public void Fail(Exception exception)
    {
        lock (_lock)
            Failure ??= ExceptionDispatchInfo.Capture(exception);
        Stop();
    }

    /// <summary>Tells every worker to stop. It does not wait for them.</summary>
    public void Stop()
    {
        lock (_lock)
        {
            if (_isStopped)
                return;

            _isStopped = true;
            _stop.Cancel();
            foreach (HostedWorker worker in _workers)
                worker.Wake();
        }
    }

    /// <summary>Stops the search and waits until every worker has retired, whatever became of the driver.</summary>
    public void Dispose()
    {
        Stop();
        lock (_lock)
        {
            while (_held > 0)
                Monitor.Wait(_lock);
        }

        _stop.Dispose();
    }
}
