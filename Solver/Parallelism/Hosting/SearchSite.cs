using System.Runtime.ExceptionServices;
using SatCluster.Solver.Memory;
using SatCluster.Solver.Parallelism.Protocol;
using SatCluster.Solver.Parallelism.Sharing;
using SatCluster.Solver.Proofs.Logging;

namespace SatCluster.Solver.Parallelism.Hosting;

/// <summary>
/// What the workers of one search share within one process: memory budget, clause hub, proof logs and the signal to
/// stop. Safe to use from many threads.
/// </summary>
internal sealed class SearchSite : IDisposable
{
    private readonly object _lock = new();
    private readonly WorkerFactory _start;
    private readonly JobClock _clock;
    private readonly CancellationTokenSource _stop;
    private readonly List<HostedWorker> _workers = [];
    private Effort _retired;
    private Effort _elsewhere;
    private bool _isStopped;

    // The workers that were opened and are not yet freed.
    private int _held;

    public SearchSite(WorkerFactory start, int maxWorkers, MemoryBudget memory, ProofWorkspace? proofs, JobClock clock)
    {
        (_start, Memory, Proofs, _clock) = (start, memory, proofs, clock);
        Hub = maxWorkers > 1 ? new ClauseHub(maxWorkers) : null;
        _stop = CancellationTokenSource.CreateLinkedTokenSource(clock.Token);
        Stopped = _stop.Token;
    }

    public MemoryBudget Memory { get; }

    public ProofWorkspace? Proofs { get; }

    public ClauseHub? Hub { get; }

    public CancellationToken Stopped { get; }

    /// <summary>Whether the search may have workers in other processes, so that it can go on with none here.</summary>
    public bool IsOneOfMany { get; set; }

    public long BytesPerWorker => Memory.Used / Math.Max(1, Volatile.Read(ref _held));

    /// <summary>How many like its present workers the budget holds, if each grows by a quarter.</summary>
    public long WorkersThatFit => Memory.Limit / Math.Max(1, BytesPerWorker * 5 / 4);

    public bool HasOneWorker => Volatile.Read(ref _held) == 1;

    /// <summary>Whether a worker has run out of memory.</summary>
    public bool IsShortOfMemory { get; private set; }

    /// <summary>What a worker ran into although it was alone.</summary>
    public Exception? LoneOverrun { get; private set; }

    /// <summary>What ended the first worker that failed.</summary>
    public ExceptionDispatchInfo? Failure { get; private set; }

    /// <summary>Of all its workers, past and present, and of those elsewhere.</summary>
    public Effort Effort
    {
        get
        {
            lock (_lock)
                return EffortHere + _elsewhere;
        }
    }

    public Effort EffortHere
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

    /// <summary>Takes the total effort of the workers in other processes.</summary>
    public void NoteElsewhere(Effort effort)
    {
        lock (_lock)
            _elsewhere = effort;
    }

    /// <summary>
    /// Creates a worker for the caller to run and retire. Null if the search has stopped, or if it can go on without
    /// this worker and memory is short.
    /// </summary>
    /// <param name="id">No other start of a worker has it.</param>
    /// <param name="logNumber">That of its proof log, or null for the next in this process.</param>
    public HostedWorker? Open(int id, int? logNumber = null)
    {
        lock (_lock)
        {
            if (_isStopped)
                return null;

            ProofLog? log = Proofs?.OpenLog(logNumber);
            try
            {
                _workers.Add(new HostedWorker(this, _clock, _start(id, log, Hub), log, Stopped));
                _held++;
                return _workers[^1];
            }
            catch (Exception exception) when (MemoryBudget.IsOverrun(exception) && (_held > 0 || IsOneOfMany))
            {
                log?.Dispose();
                NoteOverrun(exception, wasAlone: _held == 0);
                return null;
            }
        }
    }

    /// <summary>Notes that a worker has run out of memory.</summary>
    /// <param name="exception">What told it so.</param>
    /// <param name="wasAlone">Whether it had the site's memory to itself, so that a successor would fail too.</param>
    public void NoteOverrun(Exception exception, bool wasAlone)
    {
        lock (_lock)
        {
            IsShortOfMemory = true;
            LoneOverrun ??= wasAlone ? exception : null;
        }

        if (wasAlone && !IsOneOfMany)
            Fail(exception);
    }

    /// <summary>Waits until it has no worker. True if one more should try, now that it would be alone.</summary>
    public bool WaitUntilDeserted()
    {
        lock (_lock)
        {
            while (_held > 0)
                Monitor.Wait(_lock);
            return !Stopped.IsCancellationRequested && LoneOverrun is null;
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
        WaitUntilDeserted();
        _stop.Dispose();
    }
}
