using System.Collections.Concurrent;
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
        using var watch = new BatchWatch(cluster, id, observer.Warn);
        var sender = new BatchSender(cluster, watch, options, plan.Reading.MaxBytes, observer);
        await NamingBatchAsync(id, sender.SendAsync(sources, Count, stop));
        if (stop.IsCancellationRequested)
        {
            using var late = new Grace(StopGrace, stop);
            await cluster.CancelBatchAsync(id, late.Token);
            stop.ThrowIfCancellationRequested();
        }

        return watch.Closed.IsCancellationRequested
            ? throw new IOException(FateOf(watch, sender))
            : new DetachedBatch(id, jobs, errors);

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
        using var watch = new BatchWatch(cluster, id, observer.Warn);
        var sender = new BatchSender(cluster, watch, options, plan.Reading.MaxBytes, observer);

        // The names of the stored jobs that have no row yet.
        ConcurrentDictionary<string, string> open = [];
        await NamingBatchAsync(id, CollectAsync());

        if (watch.Closed.IsCancellationRequested && !stop.IsCancellationRequested)
            observer.Warn(FateOf(watch, sender));
        reporter.Report([.. sender.Unsent.Select(Cancelled)]);
        return reporter.Summary;

        async Task CollectAsync()
        {
            using var late = new Grace(StopGrace, stop);
            Channel<string> jobs = Channel.CreateUnbounded<string>();
            Task sending = Task.Run(() => SendAsync(jobs.Writer), CancellationToken.None);
            Task following = FollowAsync(jobs.Reader, late.Token);
            await watch.WatchAsync(following, stop);
            if (stop.IsCancellationRequested)
            {
                await sending.WaitAsync(late.Token);
                await cluster.CancelBatchAsync(id, late.Token);
            }

            await following;
            if (reporter.Summary[RowStatus.Cancelled] > 0)
                await watch.LookAsync(stop);
        }

        // A failure reaches the reader of the ids, once it has the rows of the jobs that were stored.
        async Task SendAsync(ChannelWriter<string> jobs)
        {
            try
            {
                await sender.SendAsync(sources, Stored, stop);
                jobs.Complete();
            }
            catch (Exception failure)
            {
                jobs.Complete(failure);
            }

            void Stored(string file, Receipt receipt)
            {
                open[receipt.Id] = file;
                jobs.TryWrite(receipt.Id);
            }
        }

        async Task FollowAsync(ChannelReader<string> jobs, CancellationToken cancellation)
        {
            await foreach (var ended in cluster.FollowAsync(jobs, plan.Models, deleted: true, cancellation))
            {
                List<ResultRow> group = [];
                foreach (JobRow row in ended)
                {
                    open.TryRemove(row.Id, out string? file);
                    group.Add(row is { Status: JobState.Cancelled, Error: { } deletion }
                        ? Cancelled(file!) with { Reason = deletion }
                        : rows.Complete(row, cancellation));
                }

                reporter.Report(group);
            }
        }
    }

    private static string FateOf(BatchWatch watch, BatchSender sender) =>
        sender.Unsent.Count() is > 0 and var unsent ? $"{watch.Fate}, so {unsent} files were not sent" : watch.Fate;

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

    private ResultRow Cancelled(string file) =>
        new ResultRow(file, _shown).With(SolveResult.Stopped(StopCause.Cancelled), default, proofPath: null);
}
