using System.Runtime.CompilerServices;

namespace SatCluster.Grains.Threads;

/// <summary>
/// The threads on which a silo solves. They are its own, because solving on the .NET thread pool would starve the
/// grains. Jobs come first, one to a thread; a job's further workers get only the threads that no job wants.
/// </summary>
internal sealed class SolverPool : IDisposable
{
    private readonly object _lock = new();
    private readonly LinkedList<PoolWork> _jobs = [];
    private readonly LinkedList<PoolWork> _spare = [];

    // Threads that are idle, or that were told to yield and soon will be.
    private int _available;
    private bool _isDisposed;

    public SolverPool(int size)
    {
        Size = _available = size;
        for (int index = 0; index < size; index++)
            AddThread($"SAT worker {index}");
    }

    public int Size { get; }

    /// <summary>Queues a job, which keeps its thread to the end.</summary>
    public void EnqueueJob(PoolWork work) => Enqueue(_jobs, work);

    /// <summary>
    /// Queues work that runs only while no job waits, and so must keep asking <see cref="MustYield"/>.
    /// </summary>
    public void EnqueueSpare(PoolWork work) => Enqueue(_spare, work);

    /// <summary>Takes the work out of its queue. False if it has started.</summary>
    public bool TryWithdraw(PoolWork work)
    {
        lock (_lock)
        {
            LinkedList<PoolWork>? queue = work.Place.List;
            queue?.Remove(work.Place);
            return queue is not null;
        }
    }

    /// <summary>
    /// Whether the running work must end now. No more are told so than there are jobs to take their threads.
    /// </summary>
    public bool MustYield(PoolWork work)
    {
        lock (_lock)
        {
            if (!work.IsYielding && _jobs.Count > _available)
            {
                work.IsYielding = true;
                _available++;
            }

            return work.IsYielding;
        }
    }

    /// <summary>Replaces the thread of running work that is stuck. Should that thread ever return, it ends.</summary>
    public void WriteOff(PoolWork work)
    {
        lock (_lock)
        {
            if (Release(work))
                AddThread("SAT worker");
        }
    }

    /// <summary>Lets the threads end once the queues are empty.</summary>
    public void Dispose()
    {
        lock (_lock)
        {
            _isDisposed = true;
            Monitor.PulseAll(_lock);
        }
    }

    private void Enqueue(LinkedList<PoolWork> queue, PoolWork work)
    {
        lock (_lock)
        {
            ObjectDisposedException.ThrowIf(_isDisposed, this);
            queue.AddLast(work.Place);
            Monitor.Pulse(_lock);
        }
    }

    private void AddThread(string name) => new Thread(Serve) { IsBackground = true, Name = name }.UnsafeStart();

    private void Serve()
    {
        // Each piece of work has a frame of its own, so an idle thread keeps no finished job alive.
        while (ServeOne())
        {
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool ServeOne()
    {
        if (Take() is not { } work)
            return false;

        work.Run();
        lock (_lock)
            return Release(work);
    }

    /// <summary>False if that is done already.</summary>
    private bool Release(PoolWork work)
    {
        if (work.IsOver)
            return false;

        work.IsOver = true;
        _available += work.IsYielding ? 0 : 1;
        return true;
    }

    private PoolWork? Take()
    {
        lock (_lock)
        {
            while (_jobs.Count == 0 && _spare.Count == 0)
            {
                if (_isDisposed)
                    return null;
                Monitor.Wait(_lock);
            }

            LinkedList<PoolWork> queue = _jobs.Count > 0 ? _jobs : _spare;
            PoolWork work = queue.First!.Value;
            queue.RemoveFirst();
            _available--;
            return work;
        }
    }
}
