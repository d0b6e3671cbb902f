using System.Collections.Concurrent;
using SatCluster.Silo.Rows;

namespace SatCluster.Workbench.Batches;

/// <summary>Reads inputs on threads of its own, starts their jobs, and yields finished rows in groups.</summary>
internal sealed class BatchPipeline : IDisposable
{
    // A commit waits for the disk, so rows that finish this close together share one.
    private const int GroupMilliseconds = 25;

    private readonly BlockingCollection<ResultRow> _finished = [];
    private readonly InputFeed _feed;
    private readonly BatchJobs _jobs;
    private readonly IBatchObserver _observer;
    private readonly ReadAhead _readAhead;
    private readonly Task[] _readers;

    // The readers and jobs that may still add a row.
    private int _producers;

    public BatchPipeline(InputFeed feed, BatchJobs jobs, IBatchObserver observer, int workers)
    {
        _feed = feed;
        _jobs = jobs;
        _observer = observer;
        _readAhead = new ReadAhead(workers);
        _readers = new Task[_producers = Math.Min(workers, Environment.ProcessorCount)];
        for (int index = 0; index < _readers.Length; index++)
        {
            _readers[index] = Task.Factory.StartNew(
                ReadAll, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }
    }

    /// <summary>A group's rows hold their places in the read-ahead until the next group is asked for.</summary>
    public IEnumerable<List<ResultRow>> Groups()
    {
        while (_finished.TryTake(out ResultRow? first, Timeout.Infinite))
        {
            if (!_finished.IsAddingCompleted)
                Thread.Sleep(GroupMilliseconds);

            List<ResultRow> group = [first];
            while (_finished.TryTake(out ResultRow? next))
                group.Add(next);
            yield return group;
            _readAhead.Leave(group.Count, group.Sum(BytesOf));
        }

        Task.WaitAll(_readers);
    }

    /// <summary>Waits for the readers and jobs. If groups are left, cancel the jobs first.</summary>
    public void Dispose()
    {
        _readAhead.Close();
        while (_finished.TryTake(out _, Timeout.Infinite))
            continue;
        _finished.Dispose();
    }

    private static long BytesOf(ResultRow row) => sizeof(int) * (row.Model?.TrueVariables.LongLength ?? 0);

    private void ReadAll()
    {
        try
        {
            while (_readAhead.Enter() && _feed.ReadNext(_jobs.Read) is { } job)
            {
                foreach (string warning in job.Read.Formula?.Warnings ?? [])
                    _observer.Warn(warning);

                _readAhead.Weigh(job.Bytes);
                Interlocked.Increment(ref _producers);
                _ = FinishAsync(job);
            }
        }
        finally
        {
            // The other readers have nothing to wait for either.
            _readAhead.Close();
            Retire();
        }
    }

    private async Task FinishAsync(BatchJob job)
    {
        ResultRow row = await _jobs.SolveAsync(job).ConfigureAwait(false);
        _readAhead.Leave(formulas: 0, job.Bytes - BytesOf(row));
        _finished.Add(row);
        Retire();
    }

    private void Retire()
    {
        if (Interlocked.Decrement(ref _producers) == 0)
            _finished.CompleteAdding();
    }
}
