using System.Runtime.CompilerServices;

namespace SatCluster.Grains.Execution.Nodes;

/// <summary>
/// The threads on which a silo solves. They are its own, because solving on the .NET thread pool would starve the
/// grains. The scheduler decides who may ask for one, and they get them in order.
/// </summary>
internal sealed class SolverPool : IDisposable
{
    private readonly object _lock = new();
    private readonly LinkedList<PoolWork> _waiting = [];
    private int _surplus;
    private int _sleeping;
    private bool _isDisposed;

    public SolverPool(int size)
    {
        Size = size;
        for (int index = 0; index < size; index++)
            AddThread($"SAT worker {index}");
    }

    public int Size { get; }

    /// <summary>The threads that have nothing to do, and that nothing waits for.</summary>
    public int Idle
    {
        get
        {
            lock (_lock)
                return Math.Max(0, _sleeping - _waiting.Count);
        }
    }

    public void Enqueue(PoolWork work)
    {
        lock (_lock)
        {
            ObjectDisposedException.ThrowIf(_isDisposed, this);
            _waiting.AddLast(work.Place);
            Monitor.Pulse(_lock);
        }
    }

    /// <summary>Starts the work at once, on a further thread. The next thread to come free ends in its place.</summary>
    public void EnqueueGuest(PoolWork work)
    {
        lock (_lock)
        {
            ObjectDisposedException.ThrowIf(_isDisposed, this);
            _waiting.AddFirst(work.Place);
            _surplus++;
            AddThread("SAT worker");
        }
    }

    /// <summary>Takes the work out of the queue. False if it has started.</summary>
    public bool TryWithdraw(PoolWork work)
    {
        lock (_lock)
        {
            if (work.Place.List is null)
                return false;
            _waiting.Remove(work.Place);
            return true;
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

    /// <summary>Lets the threads end once the queue is empty.</summary>
    public void Dispose()
    {
        lock (_lock)
        {
            _isDisposed = true;
            Monitor.PulseAll(_lock);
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
        {
            if (!Release(work))
                return false;

            bool stays = _surplus == 0;
            _surplus -= stays ? 0 : 1;
            return stays;
        }
    }

    /// <summary>False if that is done already.</summary>
    private static bool Release(PoolWork work)
    {
        if (work.IsOver)
            return false;

        work.IsOver = true;
        return true;
    }

    private PoolWork? Take()
    {
        lock (_lock)
        {
            while (_waiting.Count == 0)
            {
                if (_isDisposed)
                    return null;
                _sleeping++;
                Monitor.Wait(_lock);
                _sleeping--;
            }

            PoolWork work = _waiting.First!.Value;
            _waiting.RemoveFirst();
            return work;
        }
    }
}
