using System.Collections.Concurrent;
using SatCluster.Grains.Interfaces.Monitoring;
using SatCluster.Remote;

namespace SatCluster.Silo.Api.Watching;

/// <summary>
/// The batch of <c>batch --dashboard</c>, as the API sees it. Such a run reads only a little ahead of its workers, and
/// makes no job of a file whose answer it reuses, so the store alone does not know how large it is.
/// </summary>
/// <param name="stop">Ends the run, as Ctrl-C does.</param>
internal sealed class LocalRun(Action stop)
{
    // The times of reused answers, each with how many took it. Those within about 3% share the longest.
    private readonly ConcurrentDictionary<int, (long Count, double Seconds)> _reusedTimes = [];
    private long _unread;
    private long _reusedSat;
    private long _reusedUnsat;
    private volatile bool _isOver;

    /// <summary>The batch's id, once it is made.</summary>
    public string? Batch { get; set; }

    public long Unread => _isOver ? 0 : Math.Max(0, Interlocked.Read(ref _unread));

    public bool IsOver => _isOver;

    public void AddUnread(int files) => Interlocked.Add(ref _unread, files);

    public void AddReused(bool isSat, double seconds)
    {
        Interlocked.Increment(ref isSat ? ref _reusedSat : ref _reusedUnsat);
        _reusedTimes.AddOrUpdate(
            (int)Math.Floor(32 * Math.Log(seconds + 0.001)),
            (1, seconds),
            (_, step) => (step.Count + 1, Math.Max(step.Seconds, seconds)));
    }

    /// <summary>No more of its files will become jobs.</summary>
    public void Close() => _isOver = true;

    public void Cancel(string batch)
    {
        if (batch != Batch || _isOver)
            return;

        Close();
        stop();
    }

    public StateCounts Complete(StateCounts jobs) => jobs with
    {
        Queued = jobs.Queued + Unread,
        Sat = jobs.Sat + Interlocked.Read(ref _reusedSat),
        Unsat = jobs.Unsat + Interlocked.Read(ref _reusedUnsat),
    };

    public CactusPoint[] Complete(string batch, CactusPoint[] points)
    {
        if (batch != Batch)
            return points;

        long solved = 0;
        return
        [
            .. points.Zip(points.Prepend(default), (point, last) => (Count: point.Solved - last.Solved, point.Seconds))
                .Concat(_reusedTimes.Values)
                .OrderBy(step => step.Seconds)
                .Select(step => new CactusPoint(solved += step.Count, step.Seconds)),
        ];
    }

    public BatchStanding Complete(BatchStanding batch)
    {
        if (batch.Id != Batch)
            return batch;

        StateCounts added = Complete(new StateCounts());
        long unread = added.Queued;
        return batch with
        {
            Jobs = Complete(batch.Jobs),
            SecondsLeft = unread == 0 ? batch.SecondsLeft
                : batch.JobsPerSecond > 0 ? batch.SecondsLeft + (unread / batch.JobsPerSecond)
                : null,
            Local = new LocalFiles(unread, added.Sat + added.Unsat),
        };
    }
}
