using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Interfaces.Monitoring;
using SatCluster.Grains.Storage;

namespace SatCluster.Cluster.Tests.Stores;

public sealed class SurveyContractTests : StoreTest
{
    [Theory, On(Backend.Sqlite), On(Backend.Postgres)]
    public async Task Seeded_searches_agree_with_sorting_in_memory(Backend backend)
    {
        string[] names = ["Äpfel", "äPFEL 2", "100%", "a_b", "axb", "B'\\", ""];
        var random = new Random(1);
        await OpenAsync(backend);
        await Store.AddBatchAsync("b", "");
        await AddAsync([.. Enumerable.Range(0, 80).Select(n =>
            Job($"{n}", n % 3 == 0 ? null : "b", random.Next(-1, 2)) with { Name = random.GetItems(names, 1)[0] })]);
        IReadOnlyList<StoredJob> running =
            await Store.ClaimAsync([.. Enumerable.Range(9, 60).Select(n => $"{n}")], "s");
        await Store.FinishAsync([.. running.Skip(5).Select(job => End(job.Claim, (JobStatus)random.Next(2, 6)) with
        {
            Progress = new JobProgress(random.Next(9) / 4.0, random.Next(5), random.NextInt64(), 0),
        })]);
        StoredJob[] all = (await Store.ListJobsAsync(new JobFilter(), 0, 100)).Items;

        for (int round = 0; round < 150; round++)
        {
            var search = new JobSearch
            {
                Batch = round % 2 == 0 ? "b" : null,
                Statuses = round % 3 == 0 ? [] : random.GetItems(Enum.GetValues<JobStatus>(), 4),
                Name = round % 5 < 3 ? "" : random.GetItems(["ÄP", "%", "_", "b", "'\\", "none"], 1)[0],
                Order = (JobOrder)(round % 7),
                Descending = random.Next(2) == 0,
                Offset = random.Next(random.Next(70)),
                Limit = random.Next(1, 20),
            };
            string[] expected = Ids(Sorted(all.Where(job => (search.Batch ?? job.Batch) == job.Batch
                && (search.Statuses is [] || search.Statuses.Contains(job.Status))
                && job.Name.Contains(search.Name, StringComparison.OrdinalIgnoreCase)), search));

            Rows<string> found = await Store.Survey.SearchAsync(search);

            Assert.Equal(expected.Length, found.Total);
            Assert.Equal(expected.Skip((int)search.Offset).Take(search.Limit), found.Items);
        }
    }

    [Theory, On(Backend.Sqlite), On(Backend.Postgres)]
    public async Task Time_left_follows_the_latest_pace_and_a_finished_batch_stands_still(Backend backend)
    {
        await OpenAsync(backend);
        await Store.AddBatchAsync("empty", "");
        await Store.AddBatchAsync("b", "");
        await AddAsync([.. Enumerable.Range(0, 62).Select(n => Job($"{n}", "b", priority: 3))]);
        Pass(TimeSpan.FromSeconds(100));
        BatchProgress waiting = (await Store.Survey.GetProgressAsync("b"))!;
        Assert.Equal((null, 3), (waiting.TimeLeft, waiting.Priority));
        Assert.Equal(new Backlog(62, 0, TimeSpan.FromSeconds(100)), await Store.Survey.MeasureBacklogAsync());

        // Two jobs took the last second, and the rest was a wait in the queue.
        await FinishAsync(Enumerable.Range(0, 2));
        Assert.Equal(TimeSpan.FromSeconds(30), (await Store.Survey.GetProgressAsync("b"))!.TimeLeft);
        Pass(TimeSpan.FromSeconds(100));
        await FinishAsync(Enumerable.Range(2, 10), _ => 5);
        Assert.Equal(TimeSpan.FromSeconds(25), (await Store.Survey.GetProgressAsync("b"))!.TimeLeft);
        await FinishAsync(Enumerable.Range(12, 20), _ => 90);
        BatchProgress halfway = (await Store.Survey.GetProgressAsync("b"))!;
        Assert.Equal((0.5, TimeSpan.FromSeconds(60)), (halfway.JobsPerSecond, halfway.TimeLeft));

        await Store.CancelAsync(new JobScope("b", IsBatch: true));
        Pass(TimeSpan.FromSeconds(100));
        Rows<BatchProgress> batches = await Store.Survey.BrowseBatchesAsync(0, 5);
        Assert.Equal(
            [("b", 200, TimeSpan.Zero), ("empty", 0, TimeSpan.Zero)],
            batches.Items.Select(batch => (batch.Batch.Id, batch.Elapsed.TotalSeconds, batch.TimeLeft)));
        Assert.Equal([32 / 101.0, 0], batches.Items.Select(batch => batch.JobsPerSecond));
        Assert.Equal(30, (await Store.Survey.ListUnsolvedAsync("b", 0, 100)).Items.Length);
        Assert.Null(await Store.Survey.GetProgressAsync("none"));
    }

    [Theory, On(Backend.Sqlite), On(Backend.Postgres)]
    public async Task A_batch_that_comes_with_its_jobs_is_listed_only_if_they_are_stored(Backend backend)
    {
        NewJob[] jobs = [Job("a", "b") with { BatchName = "new" }, Job("c", "b") with { BatchName = "new" }];
        await OpenAsync(backend);
        await AddAsync(Job("other"));

        await Assert.ThrowsAsync<GatewayException>(() => Store.AddJobsAsync(jobs, queueLimit: 1));
        Assert.Equal(0, (await Store.Survey.BrowseBatchesAsync(0, 5)).Total);

        await AddAsync(jobs);
        BatchView batch = Assert.Single((await Store.Survey.BrowseBatchesAsync(0, 5)).Items).Batch;
        Assert.Equal(("b", "new", 2), (batch.Id, batch.Name, batch.Jobs.Queued));
    }

    [Theory, On(Backend.Sqlite), On(Backend.Postgres)]
    public async Task Every_point_of_a_cactus_is_exact_and_counts_only_answers(Backend backend)
    {
        var random = new Random(2);
        double[] times = [0, .. Enumerable.Range(0, 400).Select(_ => Math.Exp(3 * random.NextDouble()))];
        await OpenAsync(backend);
        await Store.AddBatchAsync("b", "");
        await AddAsync([.. times.Select((_, n) => Job($"{n}", "b"))]);
        await FinishAsync(Enumerable.Range(0, times.Length), n => times[n]);
        await Store.FinishAsync([End(await StartAsync("late", "b"), JobStatus.Unknown)]);
        await Store.FinishAsync([End(await StartAsync("other"))]);

        CactusPoint[] points = await Store.Survey.GetCactusAsync("b");

        Assert.InRange(points.Length, 50, 100);
        Assert.All(points, point => Assert.Equal(times.Count(time => time <= point.Seconds), point.Solved));
        Assert.Equal(times.Length, points[^1].Solved);
    }

    [Theory, On(Backend.Sqlite), On(Backend.Postgres)]
    public async Task A_sample_replaces_the_one_in_its_place_and_a_job_keeps_its_trace(Backend backend)
    {
        await OpenAsync(backend);
        await Store.Survey.PutSampleAsync(10, 0, [1]);
        await Store.Survey.PutSampleAsync(10, 0, [2]);
        await Store.Survey.PutSampleAsync(120, 0, [3]);
        await AddAsync(Job("j") with { Trace = "parent" });

        Assert.Equal([2], Assert.Single(await Store.Survey.ListSamplesAsync(10)));
        Assert.Equal("parent", Assert.Single(await Store.ClaimAsync(["j"], "silo")).Trace);
    }

    private static IEnumerable<StoredJob> Sorted(IEnumerable<StoredJob> jobs, JobSearch search)
    {
        // The jobs come in order of submission, and the sort is stable.
        IEnumerable<StoredJob> ascending = search.Order switch
        {
            JobOrder.Name => jobs.OrderBy(job => job.Name.ToLowerInvariant(), StringComparer.Ordinal),
            JobOrder.Status => jobs.OrderBy(job => job.Status),
            JobOrder.Seconds => jobs.OrderBy(job => job.Progress.Seconds),
            JobOrder.Cubes => jobs.OrderBy(job => job.Progress.Cubes),
            JobOrder.Ticks => jobs.OrderBy(job => job.Progress.Ticks),
            JobOrder.Priority => jobs.OrderBy(job => job.Priority),
            _ => jobs,
        };
        return search.Descending ? ascending.Reverse() : ascending;
    }

    private async Task FinishAsync(IEnumerable<int> jobs, Func<int, double>? seconds = null)
    {
        int[] numbers = [.. jobs];
        IReadOnlyList<StoredJob> claimed = await Store.ClaimAsync([.. numbers.Select(n => $"{n}")], "silo");
        await Store.FinishAsync([.. claimed.Zip(numbers, (job, n) =>
            End(job.Claim) with { Progress = new JobProgress(seconds?.Invoke(n) ?? 1, 0, 0, 0) })]);
    }
}
