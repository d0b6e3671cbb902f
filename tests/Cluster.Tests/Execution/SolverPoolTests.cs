using System.Collections.Concurrent;
using SatCluster.Grains.Execution.Nodes;

namespace SatCluster.Cluster.Tests.Execution;

public sealed class SolverPoolTests
{
    [Fact]
    public async Task Work_runs_in_order_and_withdrawn_work_never_runs()
    {
        using var pool = new SolverPool(1);
        TaskCompletionSource gate = new(), done = new();
        var order = new ConcurrentQueue<string>();
        var withdrawn = new PoolWork(() => order.Enqueue("withdrawn"));
        pool.Enqueue(new PoolWork(gate.Task.Wait));
        pool.Enqueue(new PoolWork(() => order.Enqueue("first")));
        pool.Enqueue(withdrawn);
        pool.Enqueue(new PoolWork(() => order.Enqueue(Thread.CurrentThread.IsThreadPoolThread ? "?" : "second")));
        pool.Enqueue(new PoolWork(done.SetResult));

        Assert.True(pool.TryWithdraw(withdrawn));
        gate.SetResult();
        await done.Task;

        Assert.Equal(["first", "second"], order);
    }

    [Fact]
    public async Task Work_goes_on_past_a_thread_that_was_written_off()
    {
        using var pool = new SolverPool(1);
        TaskCompletionSource started = new(TaskCreationOptions.RunContinuationsAsynchronously), gate = new();
        var stuck = new PoolWork(() =>
        {
            started.SetResult();
            gate.Task.Wait();
        });
        pool.Enqueue(stuck);
        pool.Enqueue(new PoolWork(gate.SetResult));
        await started.Task;

        Assert.False(gate.Task.IsCompleted);
        pool.WriteOff(stuck);
        await gate.Task.WaitAsync(TimeSpan.FromSeconds(30));
    }
}
