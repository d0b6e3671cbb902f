using SatCluster.Grains.Interfaces.Monitoring;
using SatCluster.Grains.Monitoring.Load;

namespace SatCluster.Cluster.Tests.Monitoring;

public sealed class LoadHistoryTests
{
    private static readonly DateTimeOffset Start = new(2030, 1, 1, 0, 0, 0, TimeSpan.Zero);

    [Theory]
    [InlineData(600, 1)]
    [InlineData(7200, 10)]
    [InlineData(86_400, 120)]
    public void Each_span_has_its_resolution_and_the_true_mean(int span, int step)
    {
        var history = new LoadHistory();
        Run(history, from: 0, seconds: 90_000);
        DateTimeOffset now = Start.AddSeconds(90_000);

        LoadSample[] samples = history.Read(now, TimeSpan.FromSeconds(span), after: null);

        Assert.InRange(samples.Length, (span / step) - 1, span / step);
        Assert.All(samples, sample => Assert.Equal(step, sample.Seconds));
        Assert.Equal(4.5, samples.Average(sample => sample.Rates.Jobs), tolerance: 0.01);
        Assert.Equal([samples[^1]], history.Read(now, TimeSpan.FromSeconds(span), samples[^2].Time));
    }

    [Fact]
    public void A_successor_fills_the_time_before_it_with_the_stored_samples()
    {
        LoadHistory first = new(), successor = new();
        Run(first, from: 0, seconds: 55);
        Run(successor, from: 60, seconds: 25);
        successor.Series[1].Keep(first.Series[1].Samples);

        LoadSample[] samples = successor.Read(Start.AddSeconds(85), TimeSpan.FromMinutes(10), after: null);

        Assert.Equal(
            [9, 19, 29, 39, 49, .. Enumerable.Range(60, 25)],
            samples.Select(sample => (int)(sample.Time - Start).TotalSeconds));
    }

    private static void Run(LoadHistory history, int from, int seconds)
    {
        foreach (int second in Enumerable.Range(from, seconds))
            history.Add(new LoadSample(Start.AddSeconds(second), 1, new Throughput(second % 10, 0, 0, 0)));
    }
}
