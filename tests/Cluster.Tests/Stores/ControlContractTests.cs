using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Interfaces.Monitoring;
using SatCluster.Grains.Interfaces.People;
using SatCluster.Grains.Interfaces.Scheduling;
using SatCluster.Grains.Storage;
using SatCluster.Silo.Stores.Sql;

namespace SatCluster.Cluster.Tests.Stores;

/// <summary>Pausing, resuming, deleting and finding, and the users who do so.</summary>
public sealed class ControlContractTests : StoreTest
{
    private static readonly JobScope Batch = new("b", IsBatch: true);

    [Theory, On(Backend.Sqlite), On(Backend.Postgres)]
    public async Task A_paused_batch_holds_its_running_waiting_and_arriving_jobs_until_it_is_resumed(Backend backend)
    {
        await OpenAsync(backend);
        await Store.AddBatchAsync("b", "batch");
        Claim running = await StartAsync("running", "b");
        Claim timedOut = await StartAsync("unknown", "b");
        await Store.PutPartsAsync(timedOut, [Part(PartKind.Checkpoint, 1, 2)]);
        await Store.FinishAsync([End(timedOut, JobStatus.Unknown)]);
        await AddAsync([.. Enumerable.Range(0, JobControl.Slice + 2).Select(number => Job($"{number}", "b"))]);

        await Store.PauseAsync(Batch, "why");
        Assert.Equal(
            (JobStatus.Running, "why"), ((await GetAsync("running")).Status, (await GetAsync("running")).PauseReason));
        await Store.RequeueAsync([running], strike: false);
        await AddAsync(Job("late", "b"));
        Assert.Equal(
            new JobCounts { Paused = JobControl.Slice + 4, Unknown = 1 }, (await Store.GetBatchAsync("b"))!.Jobs);
        Assert.Empty(await Store.PeekQueueAsync(1));

        await Store.ResumeAsync(Batch, new Resume(), unknownToo: false);
        Assert.Equal(
            new JobCounts { Queued = JobControl.Slice + 4, Unknown = 1 }, (await Store.GetBatchAsync("b"))!.Jobs);
        await Store.ResumeAsync(
            Batch, new Resume { Timeout = TimeSpan.FromSeconds(7), DiskQuota = 9 }, unknownToo: true);
        StoredJob resumed = await GetAsync("unknown");
        Assert.Equal(
            (JobStatus.Queued, new Allowance(1.5, TimeSpan.FromSeconds(7)), 9, 2, null),
            (resumed.Status, resumed.Allowance, resumed.DiskQuota, resumed.StoredBytes, resumed.Ended));
    }

    [Theory, On(Backend.Sqlite), On(Backend.Postgres)]
    public async Task A_batch_that_is_arriving_is_not_nearly_done_and_once_cancelled_takes_no_job(Backend backend)
    {
        await OpenAsync(backend);
        await Store.AddBatchAsync("b", "batch");
        await Store.ExpectJobsAsync("b", expected: 11, isArriving: true);
        Pass(TimeSpan.FromSeconds(1.5));
        await Store.FinishAsync([End(await StartAsync("first", "b"))]);
        Assert.Equal(15, (await Store.Survey.GetProgressAsync("b"))!.TimeLeft!.Value.TotalSeconds, tolerance: 0.01);
        Pass(TimeSpan.FromMinutes(3));
        Assert.False((await Store.GetBatchAsync("b"))!.IsArriving);

        await Store.CancelAsync(Batch);
        await Store.ResumeAsync(Batch, new Resume(), unknownToo: true);
        GatewayException refusal = await Assert.ThrowsAsync<GatewayException>(() => AddAsync(Job("late", "b")));
        Assert.Equal((Refusal.Conflict, "batch b was cancelled"), (refusal.Refusal, refusal.Message));
    }

    [Theory, On(Backend.Sqlite), On(Backend.Postgres)]
    public async Task Deleting_leaves_nothing_and_a_deleted_jobs_run_cannot_write_to_its_namesake(Backend backend)
    {
        await OpenAsync(backend);
        await Store.AddBatchAsync("b", "batch");
        Claim old = await StartAsync("j", "b");
        await Store.PutPartsAsync(
            old, [.. Enumerable.Range(0, 300).Select(index => new Part(new(PartKind.ProofPiece, 1, index), [1]))]);
        await Store.FinishAsync([End(await StartAsync("solved", "b"), JobStatus.Sat, Part(PartKind.Model, 1))]);
        await AddAsync(Job("other"));

        await Store.DeleteAsync(Batch);
        Assert.True(await Store.HasFormulaAsync(Formula));
        await StartAsync("j");
        Assert.False(await Store.PutPartsAsync(old, [Part(PartKind.Checkpoint, 1)]));
        await Store.DeleteAsync(new JobScope("j", IsBatch: false));
        await Store.DeleteAsync(new JobScope("other", IsBatch: false));

        foreach (string table in (string[])["jobs", "batches", "parts", "formulas", "formula_chunks"])
            Assert.Empty(await Database.ReadAsync(new Statement($"SELECT 1 FROM {table}")));
    }

    [Theory, On(Backend.Sqlite), On(Backend.Postgres)]
    public async Task Working_data_that_a_crash_left_after_a_jobs_end_is_swept(Backend backend)
    {
        await OpenAsync(backend);
        await Store.PutPartsAsync(await StartAsync("j"), [Part(PartKind.ProofPiece, 1, 2), Part(PartKind.Proof, 3)]);
        await Database.RunAsync(Access.Write, new Statement("UPDATE jobs SET status = 3, ended = 1"));

        await Store.SweepAsync();

        Assert.Null(await PartAsync("j", PartKind.ProofPiece));
        Assert.Equal([3], await PartAsync("j", PartKind.Proof));
        Assert.Equal(1, (await GetAsync("j")).StoredBytes);
    }

    [Theory, On(Backend.Sqlite), On(Backend.Postgres)]
    public async Task Jobs_and_batches_are_found_by_owner_date_name_prefix_and_latest_rerun(Backend backend)
    {
        await OpenAsync(backend);
        StoredJob first = (await AddAsync(In("abc1", "b1"), In("abd2", "b1")))[0];
        Pass(TimeSpan.FromDays(1));
        StoredJob second = (await AddAsync(In("e3", "b2") with { Predecessor = first }))[0];
        await AddAsync(In("f4", "b3") with { Predecessor = second }, Job("g5"));

        Assert.Equal(["abd2", "f4"], await ListAsync(new JobFilter("b2") { Latest = true }));
        Assert.Equal(
            ["abd2", "f4"], (await Store.Survey.SearchAsync(new JobSearch { Batch = "b1", Latest = true })).Items);
        Assert.Equal(["e3", "f4"], await ListAsync(new JobFilter { Owner = "ann", Since = Now }));
        Assert.Equal(["abd2"], await ListAsync(new JobFilter { Name = "D2", Until = Now }));
        Assert.Equal(["g5"], await ListAsync(new JobFilter { Loose = true }));
        Assert.Equal(
            ["b3"], (await Store.ListBatchesAsync(0, 1, new() { Owner = "ann", Name = "B3" })).Items.Select(
                batch => batch.Id));
        Assert.Equal(2, (await Store.Survey.FindAsync("ab", "ab", isBatch: false)).Count);
        Assert.Equal([new Named("e3", false)], await Store.Survey.FindAsync("e3.cnf", prefix: null, isBatch: false));

        await Store.DeleteAsync(new JobScope("b3", IsBatch: true));
        Assert.Equal(["abd2", "e3"], await ListAsync(new JobFilter("b1") { Latest = true }));

        static NewJob In(string id, string batch) => Job(id, batch) with { BatchName = batch, User = "ann" };

        async Task<string[]> ListAsync(JobFilter filter) => Ids((await Store.ListJobsAsync(filter, 0, 9)).Items);
    }

    [Theory, On(Backend.Sqlite), On(Backend.Postgres)]
    public async Task A_session_lasts_its_lifetime_and_no_longer_than_its_user(Backend backend)
    {
        await OpenAsync(backend);
        var ann = new Caller("ann", Role.Viewer);
        Assert.True(await Store.Users.AddAsync(ann, "token"));
        Assert.False(await Store.Users.AddAsync(ann, "another"));
        await Store.Users.OpenSessionAsync("anns", "ann", TimeSpan.FromHours(2));
        await Store.Users.OpenSessionAsync("admins", Caller.AdminName, TimeSpan.FromHours(1));
        Assert.Equal(Caller.Admin, await Store.Users.FindBySessionAsync("admins"));

        Pass(TimeSpan.FromHours(1));
        Assert.Null(await Store.Users.FindBySessionAsync("admins"));
        Assert.Equal(
            (ann, ann), (await Store.Users.FindBySessionAsync("anns"), await Store.Users.FindByTokenAsync("token")));

        Assert.True(await Store.Users.RemoveAsync("ann"));
        Assert.Null(await Store.Users.FindBySessionAsync("anns"));
        Assert.Empty(await Store.Users.ListAsync());
    }
}
