using System.Collections.Concurrent;
using SatCluster.Grains.Execution.Nodes;

namespace SatCluster.Cluster.Tests.Execution;

public sealed class SolverPoolTests
{
    [Fact]
    public async Task Jobs_run_in_order_before_spare_work_and_withdrawn_work_never_runs()
    {
        using var pool = new SolverPool(1);
        TaskCompletionSource gate = new(), done = new();
        var order = new ConcurrentQueue<string>();
        var withdrawn = new PoolWork(() => order.Enqueue("withdrawn"));
        pool.EnqueueJob(new PoolWork(gate.Task.Wait));
        pool.EnqueueSpare(new PoolWork(() => order.Enqueue("spare")));
        pool.EnqueueSpare(new PoolWork(done.SetResult));
        pool.EnqueueJob(new PoolWork(() => order.Enqueue("first")));
        pool.EnqueueJob(withdrawn);
        pool.EnqueueJob(new PoolWork(() => order.Enqueue(Thread.CurrentThread.IsThreadPoolThread ? "?" : "second")));

        Assert.True(pool.TryWithdraw(withdrawn));
        gate.SetResult();
        await done.Task;

        Assert.Equal(["first", "second", "spare"], order);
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
        pool.EnqueueJob(stuck);
        pool.EnqueueJob(new PoolWork(gate.SetResult));
        await started.Task;

        Assert.False(gate.Task.IsCompleted);
        pool.WriteOff(stuck);
        await gate.Task.WaitAsync(TimeSpan.FromSeconds(30));
    }

    [Fact]
    public void Only_as_many_workers_yield_as_there_are_jobs_waiting()
    {
        using var pool = new SolverPool(2);
        var started = new CountdownEvent(2);
        var gate = new TaskCompletionSource();
        PoolWork first = new(Hold), second = new(Hold);
        pool.EnqueueSpare(first);
        pool.EnqueueSpare(second);
        started.Wait();

        Assert.False(pool.MustYield(first) || pool.TryWithdraw(first));
        pool.EnqueueJob(new PoolWork(() => { }));
        Assert.Equal((true, false, true), (pool.MustYield(second), pool.MustYield(first), pool.MustYield(second)));
        gate.SetResult();

        void Hold()
        {
            started.Signal();
            gate.Task.Wait();
        }
    }
}
