using SatCluster.Grains.Interfaces.Monitoring;

namespace SatCluster.Grains.Monitoring.Load;

/// <summary>The cluster's load at three resolutions, each of a fixed length.</summary>
internal sealed class LoadHistory
{
    /// <summary>The finest first. All but that are stored.</summary>
    public IReadOnlyList<LoadSeries> Series { get; } =
        [new(step: 1, length: 600), new(step: 10, length: 720), new(step: 120, length: 720)];

    /// <summary>Takes the latest second, and returns the coarser samples that are complete with its coming.</summary>
    public List<(LoadSeries Series, LoadSample Sample)> Add(LoadSample second)
    {
        Series[0].Keep([second]);
        var complete = new List<(LoadSeries, LoadSample)>();
        foreach (LoadSeries series in Series.Skip(1))
        {
            if (series.Gather(second) is { } sample)
                complete.Add((series, sample));
        }

        return complete;
    }

    /// <summary>Coarser samples stand in for those that went with an earlier monitor.</summary>
    public LoadSample[] Read(DateTimeOffset now, TimeSpan span, DateTimeOffset? after)
    {
        span = span < Series[^1].Span ? span : Series[^1].Span;
        DateTimeOffset from = after > now - span ? after.Value : now - span;
        IEnumerable<LoadSample> samples = [];
        DateTimeOffset until = DateTimeOffset.MaxValue;
        foreach (LoadSeries series in Series.Where(series => series.Span >= span))
        {
            DateTimeOffset end = until;
            samples = series.Samples.Where(sample => sample.Time > from && sample.Time <= end).Concat(samples);
            if (series.Samples is [var first, ..] && first.Time.AddSeconds(-first.Seconds) is var start && start < end)
                until = start;
        }

        return [.. samples];
    }
}
