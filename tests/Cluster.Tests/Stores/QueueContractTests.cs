using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Storage;
using SatCluster.Silo.Stores.Sql;

namespace SatCluster.Cluster.Tests.Stores;

/// <summary>The store's contract on formulas, batches and the queue.</summary>
public sealed class QueueContractTests : StoreTest
{
    [Theory, On(Backend.Sqlite), On(Backend.Postgres)]
    public async Task A_job_reads_back_as_it_was_given_after_the_store_is_reopened(Backend backend)
    {
        const string Name = "'); DROP TABLE jobs; -- $1 \0 é\n😀";
        await OpenAsync(backend);
        await Store.AddBatchAsync("b", Name);
        await AddAsync(new NewJob("j", Name, "b", int.MinValue, Formula, [], [9]));
        await OpenAsync(backend);

        StoredJob job = await GetAsync("j");
        var expected =
            new StoredJob("j", Name, "b", int.MinValue, Formula, job.Request) { Sequence = 1, Submitted = Now };
        Assert.Equal(expected, job);
        Assert.Empty(job.Request);
        Assert.Equal([9], await Store.GetFormulaChunkAsync(Formula.Hash, 0));
        Assert.Equal(new BatchView("b", Name, Now, new JobCounts { Queued = 1 }), await Store.GetBatchAsync("b"));
        Assert.Empty(await Store.GetJobsAsync([Name, "\"j\"", "", "j\0", "J"]));
        Assert.Null(await Store.GetBatchAsync(Name));
    }

    [Theory, On(Backend.Sqlite), On(Backend.Postgres)]
    public async Task A_formula_is_there_once_all_its_chunks_are_and_no_repeat_changes_one(Backend backend)
    {
        await OpenAsync(backend);
        var key = new FormulaKey("big", 2, 1, 1);
        byte[] chunk = new byte[3 << 20];
        new Random(1).NextBytes(chunk);

        await Store.PutFormulaChunkAsync("big", 1, chunk);
        await Store.PutFormulaChunkAsync("big", 2, [2]);
        Assert.False(await Store.HasFormulaAsync(key));
        Assert.Null(await Store.GetFormulaChunkAsync("big", 0));
        await Store.PutFormulaChunkAsync("big", 0, [0]);
        await Store.PutFormulaChunkAsync("big", 1, [1]);

        Assert.True(await Store.HasFormulaAsync(key));
        Assert.Equal(chunk, await Store.GetFormulaChunkAsync("big", 1));
        Assert.Single(await AddAsync(Job("j") with { Formula = key, Content = null }));
    }

    [Theory, On(Backend.Sqlite), On(Backend.Postgres)]
    public async Task A_repeated_id_gets_the_first_job_even_from_many_threads(Backend backend)
    {
        await OpenAsync(backend);
        IReadOnlyList<StoredJob> added = await AddAsync(Job("b"), Job("a"), Job("b", priority: 5));
        Assert.Equal(["b", "a", "b"], Ids(added));
        Assert.Equal(0, added[2].Priority);
        Assert.True(added[0].Sequence < added[1].Sequence);

        IReadOnlyList<StoredJob>[] racing =
            await Task.WhenAll(
                Enumerable.Range(1, 20).Select(priority => AddAsync(Job("a"), Job("c", null, priority))));
        Assert.Single(racing.Select(jobs => (jobs[1].Sequence, jobs[1].Priority)).Distinct());
        Assert.Equal(new JobCounts { Queued = 3 }, await Store.CountJobsAsync());
    }

    [Theory, On(Backend.Sqlite), On(Backend.Postgres)]
    public async Task A_missing_batch_or_formula_refuses_the_whole_submission(Backend backend)
    {
        await OpenAsync(backend);
        NewJob unsent = Job("b") with { Formula = new FormulaKey("other", 1, 1, 1), Content = null };
        foreach (NewJob bad in (NewJob[])[Job("b", "no batch"), unsent])
        {
            GatewayException refusal = await Assert.ThrowsAsync<GatewayException>(() => AddAsync(Job("a"), bad));
            Assert.Equal(Refusal.NotFound, refusal.Refusal);
        }

        Assert.Equal(0, (await Store.CountJobsAsync()).Total);
        Assert.False(await Store.HasFormulaAsync(Formula));
    }

    [Theory, On(Backend.Sqlite), On(Backend.Postgres)]
    public async Task A_full_queue_refuses_new_jobs_but_not_repeats(Backend backend)
    {
        await OpenAsync(backend);
        await Store.AddJobsAsync([Job("a"), Job("b"), Job("c")], queueLimit: 3);

        GatewayException refusal = await Assert.ThrowsAsync<GatewayException>(() => Store.AddJobsAsync([Job("d")], 3));
        Assert.Equal(Refusal.QueueFull, refusal.Refusal);
        Assert.Equal(["a"], Ids(await Store.AddJobsAsync([Job("a")], 3)));
        await Store.ClaimAsync(["b"], "silo");
        Assert.Equal(["d"], Ids(await Store.AddJobsAsync([Job("d")], 3)));
    }

    [Theory, On(Backend.Sqlite), On(Backend.Postgres)]
    public async Task The_queue_shows_the_oldest_jobs_of_each_priority_and_batch(Backend backend)
    {
        await OpenAsync(backend);
        Assert.Empty(await Store.PeekQueueAsync(2));
        string?[] batches = [null, "x", "y"];
        await Store.AddBatchAsync("x", "");
        await Store.AddBatchAsync("y", "");
        var random = new Random(2);
        NewJob[] jobs =
            [.. Enumerable.Range(0, 60).Select(n => Job($"{99 - n}", batches[random.Next(3)], random.Next(-1, 3)))];
        await AddAsync(jobs);
        await Store.ClaimAsync([.. jobs.Take(10).Select(job => job.Id)], "silo");

        IEnumerable<string> heads = jobs.Skip(10).GroupBy(job => (job.Priority, job.Batch))
            .SelectMany(lane => lane.Take(2)).Select(job => job.Id);
        Assert.Equal(heads.Order(), Ids(await Store.PeekQueueAsync(2)).Order());
    }

    [Theory, On(Backend.Sqlite), On(Backend.Postgres)]
    public async Task Pages_give_each_matching_job_once_in_order(Backend backend)
    {
        await OpenAsync(backend);
        await Store.AddBatchAsync("b", "");
        string[] ids =
            Ids(await AddAsync([.. Enumerable.Range(0, 12).Select(n => Job($"{50 - n}", n % 2 == 0 ? "b" : null))]));
        IReadOnlyList<StoredJob> running = await Store.ClaimAsync(["49", "48", "46", "41"], "silo");
        await Store.FinishAsync([End(running[1].Claim, JobStatus.Error)]);

        Assert.Equal(ids, await PagesAsync(new JobFilter()));
        Assert.Equal(["50", "48", "46", "44", "42", "40"], await PagesAsync(new JobFilter("b")));
        Assert.Equal(["49", "46", "41"], await PagesAsync(new JobFilter(Status: JobStatus.Running)));
        Assert.Equal(["50", "44", "42", "40"], await PagesAsync(new JobFilter("b", JobStatus.Queued)));
        Assert.Null((await Store.ListJobsAsync(new JobFilter(), 0, 12)).Next);
        Assert.Empty((await Store.ListJobsAsync(new JobFilter("none"), 0, 3)).Items);
        Assert.Equal(new JobCounts { Queued = 8, Running = 3, Error = 1 }, await Store.CountJobsAsync());
    }

    [Theory, On(Backend.Sqlite), On(Backend.Postgres)]
    public async Task Batches_keep_their_first_name_and_page_in_order_of_creation(Backend backend)
    {
        await OpenAsync(backend);
        foreach (string id in (string[])["z", "a", "m"])
            await Store.AddBatchAsync(id, "first");
        await AddAsync(Job("j", "a"));
        Assert.Equal(
            new BatchView("a", "first", Now, new JobCounts { Queued = 1 }), await Store.AddBatchAsync("a", "again"));

        Page<BatchView> page = await Store.ListBatchesAsync(0, 2);
        Assert.Equal([("z", 0L), ("a", 1L)], page.Items.Select(batch => (batch.Id, batch.Jobs.Total)));
        page = await Store.ListBatchesAsync(page.Next!.Value, 2);
        Assert.Equal("m", Assert.Single(page.Items).Id);
        Assert.Null(page.Next);
    }

    [Theory, On(Backend.Sqlite), On(Backend.Postgres)]
    public async Task A_batch_of_several_slices_is_prioritised_and_cancelled_whole_and_alone(Backend backend)
    {
        const int Size = JobControl.Slice + 10;
        await OpenAsync(backend);
        await Store.AddBatchAsync("b", "");
        await Store.FinishAsync([End(await StartAsync("done", "b"))]);
        await Store.PutPartsAsync(
            await StartAsync("running", "b"), [Part(PartKind.Checkpoint, 1), Part(PartKind.Story, 2)]);
        await AddAsync([Job("other"), .. Enumerable.Range(0, Size).Select(n => Job($"{n}", "b"))]);

        await Store.PrioritizeAsync(new JobScope("b", IsBatch: true), 4);
        StoredJob[] all = (await Store.ListJobsAsync(new JobFilter(), 0, 2 * Size)).Items;
        Assert.Equal(["done", "other"], Ids(all.Where(job => job.Priority != 4)));

        await Store.CancelAsync(new JobScope("b", IsBatch: true));
        Assert.Equal(new JobCounts { Queued = 1, Sat = 1, Cancelled = Size + 1 }, await Store.CountJobsAsync());
        Assert.Null(await PartAsync("running", PartKind.Checkpoint));
        Assert.Equal([2], await PartAsync("running", PartKind.Story));
    }

    [Theory, On(Backend.Sqlite), On(Backend.Postgres)]
    public async Task Pruning_deletes_only_what_is_old_and_unused(Backend backend)
    {
        await OpenAsync(backend);
        var own = new FormulaKey("own", 1, 1, 1);
        foreach (string batch in (string[])["spent", "busy"])
            await Store.AddBatchAsync(batch, "");
        await AddAsync(
            [.. Enumerable.Range(0, Pruning.Slice + 1).Select(n => Job($"{n}", "spent") with { Formula = own })]);
        await Store.CancelAsync(new JobScope("spent", IsBatch: true));
        await Store.FinishAsync([End(await StartAsync("old"), JobStatus.Sat, Part(PartKind.Model, 1))]);
        Claim late = await StartAsync("late");
        await AddAsync(Job("waiting", "busy"));
        await Store.PutFormulaChunkAsync("asked", 0, [1]);

        Pass(TimeSpan.FromDays(2));
        await Store.FinishAsync([End(late, JobStatus.Sat, Part(PartKind.Model, 2))]);
        await Store.AddBatchAsync("new", "");
        await Store.HasFormulaAsync(own with { Hash = "asked" });
        await Store.PruneAsync(TimeSpan.FromDays(1));

        Assert.Equal(["late", "waiting"], await PagesAsync(new JobFilter()));
        Assert.Equal(["busy", "new"], (await Store.ListBatchesAsync(0, 9)).Items.Select(batch => batch.Id));
        Assert.Null(await PartAsync("old", PartKind.Model));
        Assert.Equal([2], await PartAsync("late", PartKind.Model));
        Assert.Null(await Store.GetFormulaChunkAsync("own", 0));
        Assert.NotNull(await Store.GetFormulaChunkAsync("asked", 0));
        Assert.NotNull(await Store.GetFormulaChunkAsync(Formula.Hash, 0));
    }

    private async Task<List<string>> PagesAsync(JobFilter filter)
    {
        List<string> ids = [];
        for (long? after = 0; after is not null;)
        {
            Page<StoredJob> page = await Store.ListJobsAsync(filter, after.Value, 3);
            Assert.InRange(page.Items.Length, 1, 3);
            ids.AddRange(Ids(page.Items));
            after = page.Next;
        }

        return ids;
    }
}
