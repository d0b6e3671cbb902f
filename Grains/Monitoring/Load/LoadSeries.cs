using SatCluster.Grains.Interfaces.Monitoring;

namespace SatCluster.Grains.Monitoring.Load;

/// <summary>The latest samples of one resolution.</summary>
/// <param name="step">The seconds from one sample to the next.</param>
/// <param name="length">How many it keeps.</param>
internal sealed class LoadSeries(int step, int length)
{
    private readonly List<LoadSample> _samples = [];
    private readonly List<LoadSample> _gathered = [];

    public int Step => step;

    public TimeSpan Span => TimeSpan.FromSeconds(step * length);

    /// <summary>The oldest first.</summary>
    public IReadOnlyList<LoadSample> Samples => _samples;

    /// <summary>Its place in a ring, so that the store's copy needs no pruning.</summary>
    public int PlaceOf(LoadSample sample) => (int)(StepOf(sample) % length);

    /// <summary>Takes samples of any age.</summary>
    public void Keep(IEnumerable<LoadSample> samples)
    {
        foreach (LoadSample sample in samples)
        {
            int before = _samples.FindLastIndex(other => other.Time <= sample.Time);
            if (before < 0 || _samples[before].Time != sample.Time)
                _samples.Insert(before + 1, sample);
        }

        _samples.RemoveRange(0, Math.Max(0, _samples.Count - length));
    }

    /// <summary>Takes a finer sample. If that begins a new step, keeps and returns the mean of the last.</summary>
    public LoadSample? Gather(LoadSample fine)
    {
        LoadSample? mean = _gathered is [var first, ..] && StepOf(first) != StepOf(fine) ? MeanOfGathered() : null;
        if (mean is not null)
        {
            Keep([mean]);
            _gathered.Clear();
        }

        _gathered.Add(fine);
        return mean;
    }

    private long StepOf(LoadSample sample) => sample.Time.ToUnixTimeSeconds() / step;

    private LoadSample MeanOfGathered()
    {
        double seconds = _gathered.Sum(sample => sample.Seconds);
        double Mean(Func<LoadSample, double> value) => _gathered.Sum(each => value(each) * each.Seconds) / seconds;
        var rates = new Throughput(
            Mean(sample => sample.Rates.Jobs),
            Mean(sample => sample.Rates.Cubes),
            Mean(sample => sample.Rates.Conflicts),
            Mean(sample => sample.Rates.SharedClauses));
        return new LoadSample(_gathered[^1].Time, seconds, rates)
        {
            Queued = Mean(sample => sample.Queued),
            Running = Mean(sample => sample.Running),
            Workers = Mean(sample => sample.Workers),
            BusyWorkers = Mean(sample => sample.BusyWorkers),
            UsedMemory = Mean(sample => sample.UsedMemory),
        };
    }
}
