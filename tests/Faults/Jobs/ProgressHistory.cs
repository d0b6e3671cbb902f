using SatCluster.Remote;

namespace SatCluster.Faults.Jobs;

/// <summary>What the silos said of one job, and when. Safe for many threads.</summary>
internal sealed class ProgressHistory
{
    private readonly List<(TimeSpan Time, JobRow Row)> _samples = [];

    public JobRow? Latest => Snapshot().LastOrDefault().Row;

    /// <summary>Whether its search is over. Putting a proof together takes time, and shows no progress.</summary>
    public bool IsDecided => Snapshot().Any(sample => Decides(sample.Row));

    public void Add(TimeSpan time, JobRow row)
    {
        lock (_samples)
            _samples.Add((time, row));
    }

    /// <summary>
    /// The times after <paramref name="since"/> at which the job showed work that is new. Going back to a checkpoint
    /// is none, and neither is a figure that was shown before.
    /// </summary>
    public List<TimeSpan> Advances(TimeSpan since)
    {
        List<TimeSpan> advances = [];
        HashSet<long> seen = [];
        long previous = 0;
        foreach ((TimeSpan time, JobRow row) in Snapshot())
        {
            if (((seen.Add(row.Ticks) && row.Ticks > previous) || Decides(row)) && time > since)
                advances.Add(time);
            if (Decides(row))
                break;
            previous = row.Ticks;
        }

        return advances;
    }

    /// <summary>The longest time after <paramref name="since"/> from one advance to the next.</summary>
    public TimeSpan LongestStall(TimeSpan since)
    {
        List<TimeSpan> times = [since, .. Advances(since)];
        return times.Zip(times.Skip(1), (earlier, later) => later - earlier).DefaultIfEmpty().Max();
    }

    /// <summary>
    /// How far the count of closed cubes fell back after the strike, as the time from the last report of a count that
    /// low to the strike. Zero if it did not fall.
    /// </summary>
    public TimeSpan Setback(TimeSpan strike)
    {
        (TimeSpan Time, JobRow Row)[] samples = Snapshot();
        (TimeSpan Time, JobRow Row)[] before = [.. samples.Where(sample => sample.Time <= strike)];
        long kept = samples.Skip(before.Length).Select(sample => sample.Row.Cubes).DefaultIfEmpty(long.MaxValue).Min();
        if (before.All(sample => sample.Row.Cubes <= kept))
            return TimeSpan.Zero;

        // The cubes of the first higher count were closed from the report before it on.
        long lastKept = before.Select(sample => sample.Row.Cubes).Where(cubes => cubes <= kept).DefaultIfEmpty().Max();
        return strike - before.First(sample => sample.Row.Cubes >= lastKept).Time;
    }

    private static bool Decides(JobRow row) => row.HasEnded || row.ClosedShare >= 1;

    private (TimeSpan Time, JobRow Row)[] Snapshot()
    {
        lock (_samples)
            return [.. _samples];
    }
}
