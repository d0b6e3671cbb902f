using System.Threading.Channels;
using SatCluster.Remote;
using SatCluster.Silo.CommandLine;
using SatCluster.Silo.Rows;
using SatCluster.Solver.Jobs;
using SatCluster.Workbench.Inputs;

namespace SatCluster.Workbench.Batches.OnCluster;

/// <summary>A batch that a cluster now holds, with counts of its jobs and of the unreadable ones.</summary>
internal sealed record DetachedBatch(string Id, int Jobs, int Errors);

/// <summary>Runs a batch on a cluster. A stop cancels it there.</summary>
internal sealed class RemoteBatch(ClusterClient cluster, JobOptions options, BatchPlan plan, IBatchObserver observer)
{
    /// <summary>After a stop, the cluster has this long to confirm it.</summary>
    public static readonly TimeSpan StopGrace = TimeSpan.FromSeconds(10);

    private readonly RowOptions _shown = new(plan.Solving, plan.Reading);

    /// <summary>Returns once every input is stored.</summary>
    public async Task<DetachedBatch> DetachAsync(string name, CancellationToken stop)
    {
        IReadOnlyList<InputSource> sources = Batch.FindInputs(plan, observer, stop);
        string id = (await cluster.CreateBatchAsync(name, stop)).Id;
        int jobs = 0, errors = 0;
        var sender = new BatchSender(cluster, id, options, plan.Reading.MaxBytes, observer);
        await NamingBatchAsync(id, sender.SendAsync(sources, Count, stop));
        if (stop.IsCancellationRequested)
        {
            using var late = new Grace(StopGrace, stop);
            await cluster.CancelBatchAsync(id, late.Token);
            stop.ThrowIfCancellationRequested();
        }

        return new DetachedBatch(id, jobs, errors);

        void Count(string file, Receipt receipt)
        {
            Interlocked.Increment(ref jobs);
            if (receipt.Error is not null)
                Interlocked.Increment(ref errors);
            observer.Finished(new ResultRow(file, _shown) { Error = receipt.Error });
        }
    }

    /// <summary>Returns when every input has its row. After a stop, the missing rows are cancelled ones.</summary>
    public async Task<BatchSummary> RunAsync(string name, CancellationToken stop)
    {
        IReadOnlyList<InputSource> sources = Batch.FindInputs(plan, observer, stop);
        string id = (await cluster.CreateBatchAsync(name, stop)).Id;

        // The output is emptied last, so that any refusal leaves the rows of an earlier run.
        var rows = new RemoteRows(cluster, plan.ProofFolder);
        using var output = new RowFile(plan.Output!);
        var reporter = new RowReporter(plan, store: null, output, observer);
        var sender = new BatchSender(cluster, id, options, plan.Reading.MaxBytes, observer);
        await NamingBatchAsync(id, CollectAsync());

        SolveResult cancelled = SolveResult.Stopped(StopCause.Cancelled);
        reporter.Report([.. sender.Unsent.Select(file => new ResultRow(file, _shown).With(cancelled, default, null))]);
        return reporter.Summary;

        async Task CollectAsync()
        {
            using var late = new Grace(StopGrace, stop);
            Channel<string> jobs = Channel.CreateUnbounded<string>();
            Task sending = Task.Run(() => SendAsync(sender, sources, jobs.Writer, stop), CancellationToken.None);
            Task following = FollowAsync(jobs.Reader, late.Token);
            await following.WaitAsync(stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (stop.IsCancellationRequested)
            {
                await sending.WaitAsync(late.Token);
                await cluster.CancelBatchAsync(id, late.Token);
            }

            await following;
        }

        async Task FollowAsync(ChannelReader<string> jobs, CancellationToken cancellation)
        {
            await foreach (IReadOnlyList<JobRow> ended in cluster.FollowAsync(jobs, plan.Models, cancellation))
                reporter.Report([.. ended.Select(row => rows.Complete(row, cancellation))]);
        }
    }

    /// <summary>A failure reaches the reader of the ids, once it has the rows of the jobs that were stored.</summary>
    private static async Task SendAsync(
        BatchSender sender, IReadOnlyList<InputSource> sources, ChannelWriter<string> jobs, CancellationToken stop)
    {
        try
        {
            await sender.SendAsync(sources, (_, receipt) => jobs.TryWrite(receipt.Id), stop);
            jobs.Complete();
        }
        catch (Exception failure)
        {
            jobs.Complete(failure);
        }
    }

    /// <summary>The jobs outlive a client that fails, so the user needs to know where they are.</summary>
    private static async Task NamingBatchAsync(string id, Task work)
    {
        try
        {
            await work;
        }
        catch (Exception failure)
        {
            throw new IOException(
                $"{Failures.Describe(failure)}; the jobs that were stored remain in batch {id}", failure);
        }
    }
}
