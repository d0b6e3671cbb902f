using System.Diagnostics;

namespace SatCluster.Grains.Execution.Nodes;

/// <summary>
/// How many jobs a silo should hold beyond its threads: as many tiny ones as it has just done. They then share their
/// trips to the scheduler and their commits, and no job that takes longer ever waits in a backlog for long.
/// </summary>
internal sealed class PrefetchWindow
{
    private const int AtMost = 128;

    private static readonly TimeSpan Tiny = TimeSpan.FromMilliseconds(20);
    private static readonly TimeSpan Lately = TimeSpan.FromMilliseconds(100);

    private readonly Queue<long> _ends = new();

    public int Jobs
    {
        get
        {
            while (_ends.TryPeek(out long end) && Stopwatch.GetElapsedTime(end) > Lately)
                _ends.Dequeue();
            return _ends.Count;
        }
    }

    /// <param name="duration">Of a run; zero if it never began, or was a guest.</param>
    public void Note(TimeSpan duration)
    {
        if (duration > Tiny || duration == TimeSpan.Zero)
            return;

        if (_ends.Count == AtMost)
            _ends.Dequeue();
        _ends.Enqueue(Stopwatch.GetTimestamp());
    }
}
