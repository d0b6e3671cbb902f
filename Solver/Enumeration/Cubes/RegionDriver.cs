using System.Runtime.ExceptionServices;

namespace SatCluster.Solver.Enumeration;

/// <summary>
/// Carries leases and results between a coordinator and a host, with a thread for each worker. Models are printed
/// under the coordinator's lock, so a slow reader holds the workers up and nothing piles up in memory.
/// </summary>
internal sealed class RegionDriver(
    RegionCoordinator coordinator, IRegionHost host, int workers, Action<ModelBatch> sink)
{
    private readonly object _turn = new();
    private readonly List<Thread> _threads = [];
    private ExceptionDispatchInfo? _failure;
    private int _lastWorker;

    /// <summary>Returns, or throws the first failure, after all its threads have ended.</summary>
    public void Run(CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        coordinator.Join(0);
        Work(0, stop);
        foreach (Thread thread in _threads)
            thread.Join();
        _failure?.Throw();
    }

    private void Work(int worker, CancellationTokenSource stop)
    {
        try
        {
            while (AwaitLease(worker) is { } lease)
            {
                stop.Token.ThrowIfCancellationRequested();
                RegionResult? result = host.Serve(worker, lease, stop.Token);
                lock (_turn)
                {
                    if (result is null)
                        worker = Replace(worker);
                    else if (_failure is null)
                        Commit(worker, lease.Epoch, result, stop);
                    Monitor.PulseAll(_turn);
                }
            }
        }
        catch (Exception exception)
        {
            lock (_turn)
            {
                // Once the answer is whole, the other workers are cancelled, and what befalls them does not matter.
                if (!coordinator.IsDone)
                    _failure ??= ExceptionDispatchInfo.Capture(exception);
                Monitor.PulseAll(_turn);
            }
        }

        stop.Cancel();
    }

    private RegionLease? AwaitLease(int worker)
    {
        lock (_turn)
        {
            while (_failure is null && !coordinator.IsDone)
            {
                if (coordinator.LeaseOf(worker) is { } lease)
                    return lease;
                Monitor.Wait(_turn);
            }

            return null;
        }
    }

    private int Replace(int worker)
    {
        coordinator.Leave(worker);
        coordinator.Join(++_lastWorker);
        return _lastWorker;
    }

    private void Commit(int worker, long epoch, RegionResult result, CancellationTokenSource stop)
    {
        try
        {
            // A problem that ends in its first lease never pays for a thread.
            while (result.Parts.Length > 0 && _threads.Count < workers - 1)
                StartThread(++_lastWorker, stop);
            sink(coordinator.Commit(worker, epoch, result));
        }
        catch (Exception exception)
        {
            _failure = ExceptionDispatchInfo.Capture(exception);
        }
    }

    private void StartThread(int worker, CancellationTokenSource stop)
    {
        coordinator.Join(worker);
        var thread = new Thread(() => Work(worker, stop)) { IsBackground = true, Name = $"Model worker {worker}" };
        thread.Start();
        _threads.Add(thread);
    }
}
