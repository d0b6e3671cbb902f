namespace SatCluster.Silo.Api.Watching;

/// <summary>
/// The batch of <c>batch --dashboard</c>, as the API sees it. Such a run reads only a little ahead of its workers, so
/// the store alone does not know how large it is.
/// </summary>
/// <param name="stop">Ends the run, as Ctrl-C does.</param>
internal sealed class LocalRun(Action stop)
{
    private long _unread;
    private long _reused;
    private volatile bool _isOver;

    /// <summary>The batch's id, once it is made.</summary>
    public string? Batch { get; set; }

    public long Unread => _isOver ? 0 : Math.Max(0, Interlocked.Read(ref _unread));

    public void AddUnread(int files) => Interlocked.Add(ref _unread, files);

    public void AddReused() => Interlocked.Increment(ref _reused);

    /// <summary>No more of its files will become jobs.</summary>
    public void Close() => _isOver = true;

    public void Cancel(string batch)
    {
        if (batch != Batch || _isOver)
            return;

        Close();
        stop();
    }

    public BatchStanding Complete(BatchStanding batch)
    {
        if (batch.Id != Batch)
            return batch;

        long unread = Unread;
        return batch with
        {
            Jobs = batch.Jobs with { Queued = batch.Jobs.Queued + unread },
            SecondsLeft = unread == 0 ? batch.SecondsLeft
                : batch.JobsPerSecond > 0 ? batch.SecondsLeft + (unread / batch.JobsPerSecond)
                : null,
            Local = new LocalFiles(unread, Interlocked.Read(ref _reused)),
        };
    }
}
