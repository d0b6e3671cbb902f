using System.Net;
using SatCluster.Remote;

namespace SatCluster.Workbench.Batches.OnCluster;

/// <summary>
/// A sender's eye on its batch. It tells the cluster that more is to come, and the user what others do to the batch.
/// </summary>
internal sealed class BatchWatch(ClusterClient cluster, string id, Action<string> warn) : IDisposable
{
    private const int LooksPerAnnouncement = 10;

    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);

    private readonly CancellationTokenSource _closed = new();
    private readonly Lock _gate = new();
    private bool _hasPaused;
    private volatile bool _isDeleted;

    public string Id => id;

    /// <summary>Cancelled once the batch takes no more jobs.</summary>
    public CancellationToken Closed => _closed.Token;

    /// <summary>Why it is closed.</summary>
    public string Fate => $"batch {id} was {(_isDeleted ? "deleted" : "cancelled")} on the cluster";

    /// <summary>Has the batch count as arriving for as long as <paramref name="send"/> takes.</summary>
    public async Task AnnounceAsync(long? expected, Func<Task> send, CancellationToken cancellation)
    {
        await AskAsync(() => cluster.AnnounceAsync(id, arriving: true, expected, cancellation));
        Task sending = send();
        for (int look = 1; await Task.WhenAny(sending, Task.Delay(Pause, CancellationToken.None)) != sending; look++)
        {
            await AskAsync(() => look % LooksPerAnnouncement == 0
                ? cluster.AnnounceAsync(id, arriving: true, expected, cancellation)
                : cluster.GetBatchAsync(id, cancellation));
        }

        if (sending.Exception?.InnerException is not ClusterException { IsTransient: true })
            await AskAsync(() => cluster.AnnounceAsync(id, arriving: false, expected: null, cancellation));
        await sending;
    }

    public async Task WatchAsync(Task work, CancellationToken cancellation)
    {
        while (await Task.WhenAny(work, Task.Delay(Pause, cancellation)) != work
            && !cancellation.IsCancellationRequested)
        {
            await Task.WhenAny(work, LookAsync(cancellation));
        }
    }

    public Task LookAsync(CancellationToken cancellation) => AskAsync(() => cluster.GetBatchAsync(id, cancellation));

    public void Dispose() => _closed.Dispose();

    /// <summary>Any other failure meets the work itself too, which then reports it.</summary>
    private async Task AskAsync(Func<Task<BatchInfo>> ask)
    {
        try
        {
            BatchInfo batch = await ask();
            NotePaused(batch.Jobs.Paused);
            if (batch.Cancelled)
                await _closed.CancelAsync();
        }
        catch (ClusterException refusal) when (refusal.StatusCode == HttpStatusCode.NotFound)
        {
            _isDeleted = true;
            await _closed.CancelAsync();
        }
        catch (Exception failure) when (failure is ClusterException or OperationCanceledException)
        {
        }
    }

    private void NotePaused(long jobs)
    {
        lock (_gate)
        {
            if (jobs > 0 && !_hasPaused)
                warn($"{jobs} of the jobs are paused; 'satcluster jobs resume {id}' has them go on");
            _hasPaused = jobs > 0;
        }
    }
}
