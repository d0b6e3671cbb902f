using SatCluster.Grains.Interfaces.Monitoring;
using SatCluster.Grains.Monitoring.Stories;
using SatCluster.Solver.Parallelism.Protocol;

namespace SatCluster.Cluster.Tests.Monitoring;

/// <summary>A story stays small however long its job runs.</summary>
public sealed class BoundsTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(40)]
    public void A_timeline_of_very_many_leases_keeps_its_sums_and_has_no_gaps(int workers)
    {
        var random = new Random(workers);
        var timeline = new Timeline([]);
        var turns = new (LeaseKind Kind, double Since)[workers];
        double now = 0, onCubes = 0;
        for (int worker = 0; worker < workers; worker++)
            timeline.Join(worker, "silo", now);
        for (int lease = 0; lease < 200_000; lease++)
        {
            int worker = random.Next(workers);
            now += random.NextDouble();
            onCubes += turns[worker].Kind == LeaseKind.Cube ? now - turns[worker].Since : 0;
            turns[worker] = ((LeaseKind)random.Next(3), now);
            timeline.Turn(worker, turns[worker].Kind, now, cubes: 5);
        }

        WorkerLane[] lanes = timeline.Read(now);

        Stint[] stints = [.. lanes.SelectMany(lane => lane.Stints)];
        int most = Math.Min(Timeline.MostStints, workers * Timeline.MostStintsPerLane);
        Assert.InRange(stints.Length, most / 4, most);
        Assert.Equal(1_000_000, stints.Sum(stint => stint.Cubes));
        onCubes += turns.Where(turn => turn.Kind == LeaseKind.Cube).Sum(turn => now - turn.Since);
        Assert.Equal(onCubes, stints.Sum(stint => stint.OnCubes), tolerance: 0.01);
        Assert.All(lanes, lane => Assert.Equal(
            [.. lane.Stints.Select(stint => stint.Start), now], lane.Stints.Select(stint => stint.End).Prepend(0)));
    }

    [Fact]
    public void Workers_that_have_left_make_room_and_the_first_keeps_its_lane()
    {
        var timeline = new Timeline([]);
        for (int worker = 0; worker < 1000; worker++)
        {
            timeline.Join(worker, "silo", worker);
            if (worker > 0)
                timeline.Leave(worker, worker + 0.5);
        }

        Assert.Equal(
            Enumerable.Range(1001 - Timeline.MostLanes, Timeline.MostLanes - 1).Prepend(0),
            timeline.Read(1000).Select(lane => lane.Number));
    }

    [Fact]
    public void Samples_cover_a_long_search_evenly()
    {
        var trail = new SampleTrail([]);
        for (int beat = 0; beat < 400_000; beat++)
            trail.Add(default(SearchSample) with { Time = beat / 4.0 });

        SearchSample[] samples = trail.ReadUpTo(default(SearchSample) with { Time = 100_000 });

        Assert.InRange(samples.Length, 64, SampleTrail.MostSamples);
        Assert.Equal(0, samples[0].Time);
        Assert.All(samples.Zip(samples.Skip(1)), pair => Assert.InRange(pair.Second.Time - pair.First.Time, 0, 2000));
    }
}
