using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Storage;
using SatCluster.Silo.Stores.Sql;

namespace SatCluster.Cluster.Tests.Stores;

/// <summary>The store's contract on claims, and on what is written under them.</summary>
public sealed class ClaimContractTests : StoreTest
{
    private static readonly Standing Halfway = new(new JobProgress(0.25, 7, 1L << 35, 0.5), Strikes: 1);

    [Theory, On(Backend.Sqlite), On(Backend.Postgres)]
    public async Task Each_job_goes_to_one_of_the_silos_that_race_for_it(Backend backend)
    {
        await OpenAsync(backend);
        string[] ids = Ids(await AddAsync([.. Enumerable.Range(0, 100).Select(n => Job($"{n}"))]));

        IReadOnlyList<StoredJob>[] won = await Task.WhenAll(Enumerable.Range(0, 12).Select(silo =>
            Store.ClaimAsync(silo == 11 ? ids : new Random(silo).GetItems(ids, 30), $"silo {silo}")));

        Assert.Equal(ids.Order(), Ids(won.SelectMany(jobs => jobs)).Order());
        Assert.Equal(
            won.SelectMany((jobs, silo) => jobs.Select(job => (job.Id, (string?)$"silo {silo}", 1L))).Order(),
            (await Store.ListRunningAsync()).Select(job => (job.Id, job.Owner, job.Epoch)).Order());
    }

    [Theory, On(Backend.Sqlite), On(Backend.Postgres)]
    public async Task A_requeued_job_keeps_its_place_parts_and_progress(Backend backend)
    {
        await OpenAsync(backend);
        Claim first = await StartAsync("j");
        await AddAsync(Job("younger"));
        Assert.True(await Store.PutPartsAsync(first, [Part(PartKind.Checkpoint, 1), Part(PartKind.Units)]));
        Assert.True(await Store.PutPartsAsync(first, [Part(PartKind.Checkpoint, 2)], Halfway));
        await Store.RequeueAsync([first], strike: true);
        await Store.RequeueAsync([first], strike: true);
        await OpenAsync(backend);

        StoredJob head = (await Store.PeekQueueAsync(1)).MinBy(job => job.Sequence)!;
        Assert.Equal(("j", null, 2, Halfway.Progress), (head.Id, head.Owner, head.Strikes, head.Progress));
        Assert.Equal([2], await PartAsync("j", PartKind.Checkpoint));
        Assert.Empty((await PartAsync("j", PartKind.Units))!);

        await Store.RequeueAsync([await StartAsync("j")], strike: false);
        Assert.Equal((2L, 2), ((await GetAsync("j")).Epoch, (await GetAsync("j")).Strikes));
    }

    [Theory, On(Backend.Sqlite), On(Backend.Postgres)]
    public async Task A_claim_that_no_longer_holds_changes_nothing(Backend backend)
    {
        await OpenAsync(backend);
        Claim old = await StartAsync("j");
        await Store.PutPartsAsync(old, [Part(PartKind.Checkpoint, 1)]);
        await Store.RequeueAsync([old], strike: false);
        await AssertPowerlessAsync(old);

        Claim current = await StartAsync("j");
        await AssertPowerlessAsync(old);
        Assert.Equal([1], await PartAsync("j", PartKind.Checkpoint));

        await Store.FinishAsync([End(current, JobStatus.Unsat)]);
        await AssertPowerlessAsync(current);
        Assert.False(await Store.PutPartsAsync(new Claim("unknown", 1), []));
    }

    [Theory, On(Backend.Sqlite), On(Backend.Postgres)]
    public async Task An_ending_keeps_the_result_and_drops_the_other_parts(Backend backend)
    {
        await OpenAsync(backend);
        Claim claim = await StartAsync("j");
        Claim neighbour = await StartAsync("k");
        await Store.PutPartsAsync(claim, [.. Enum.GetValues<PartKind>().Select(kind => Part(kind, 1))]);
        await Store.PutPartsAsync(neighbour, [Part(PartKind.Problem, 3)]);
        Ending ending = End(claim, JobStatus.Unsat, Part(PartKind.Proof, 2));
        await Store.FinishAsync([ending]);
        await Store.CancelAsync(new JobScope("j", IsBatch: false));
        await Store.PrioritizeAsync(new JobScope("j", IsBatch: false), 9);

        StoredJob job = await GetAsync("j");
        Assert.Equal(
            (JobStatus.Unsat, ending.Progress, Now, null, 0),
            (job.Status, job.Progress, job.Ended, job.Owner, job.Priority));
        Assert.Equal(ending.Outcome, job.Outcome);
        foreach (PartKind kind in Enum.GetValues<PartKind>())
        {
            byte[]? kept = kind == PartKind.Proof ? [2]
                : kind is PartKind.Model or PartKind.Story or PartKind.Output or PartKind.CubeLog ? [1]
                : null;
            Assert.Equal(kept, await PartAsync("j", kind));
        }

        Assert.Equal([3], await PartAsync("k", PartKind.Problem));
        Assert.Empty(await Store.ClaimAsync(["j"], "silo"));
    }

    [Theory, On(Backend.Sqlite), On(Backend.Postgres)]
    public async Task Parts_are_listed_in_order_and_cleared_together(Backend backend)
    {
        await OpenAsync(backend);
        Claim claim = await StartAsync("j");
        PartKey[] keys =
            [new(PartKind.ProofPiece, 2, 9), new(PartKind.ProofPiece, 2, 10), new(PartKind.ProofPiece, 11, 0)];
        await Store.PutPartsAsync(
            claim, [Part(PartKind.Model), .. keys.Reverse().Select(key => new Part(key, [(byte)key.Index]))]);

        Assert.Equal(keys, await Store.ListPartsAsync("j", PartKind.ProofPiece));
        Assert.Equal([10], await Store.GetPartAsync("j", keys[1]));
        Assert.True(await Store.ClearPartsAsync(claim));
        Assert.Empty(await Store.ListPartsAsync("j", PartKind.ProofPiece));
        Assert.Null(await PartAsync("j", PartKind.Model));
    }

    [Theory, On(Backend.Sqlite), On(Backend.Postgres)]
    public async Task Of_a_cancel_and_an_ending_that_race_exactly_one_shows(Backend backend)
    {
        await OpenAsync(backend);
        await Task.WhenAll(Enumerable.Range(0, 40).Select(async number =>
        {
            Claim claim = await StartAsync($"{number}");
            Func<Task>[] calls =
            [
                () => Store.PutPartsAsync(claim, [Part(PartKind.Checkpoint, 1)]),
                () => Store.CancelAsync(new JobScope(claim.Job, IsBatch: false)),
                () => Store.FinishAsync([End(claim, JobStatus.Sat, Part(PartKind.Model, 1))]),
            ];
            new Random(number).Shuffle(calls);
            await Task.WhenAll(calls.Select(call => call()));

            StoredJob job = await GetAsync(claim.Job);
            bool ended = job.Status == JobStatus.Sat;
            Assert.Equal(ended ? JobStatus.Sat : JobStatus.Cancelled, job.Status);
            Assert.Equal(
                (ended, ended), (job.Outcome is not null, await PartAsync(job.Id, PartKind.Model) is not null));
            Assert.Null(await PartAsync(job.Id, PartKind.Checkpoint));
        }));
    }

    [Theory, On(Backend.Sqlite), On(Backend.Postgres)]
    public async Task A_write_that_fails_midway_leaves_nothing_and_spares_its_neighbours(Backend backend)
    {
        await OpenAsync(backend);
        Claim claim = await StartAsync("j");
        await Database.RunAsync(Access.Write, new Statement("CREATE UNIQUE INDEX trap ON parts (bytes)"));
        Task[] neighbours = [.. Enumerable.Range(0, 10).Select(n => Store.PutFormulaChunkAsync("h", n, [1]))];
        Task broken = Store.PutPartsAsync(claim, [Part(PartKind.Units, 1), Part(PartKind.Problem, 1)]);
        Task last = Store.PutFormulaChunkAsync("h", 10, [1]);

        await Assert.ThrowsAsync<StoreUnavailableException>(() => broken);
        await Task.WhenAll([.. neighbours, last]);
        Assert.Null(await PartAsync("j", PartKind.Units));
        Assert.True(await Store.HasFormulaAsync(new FormulaKey("h", 11, 1, 1)));
    }

    [Theory, On(Backend.Sqlite), On(Backend.Postgres)]
    public async Task A_closed_store_is_unavailable(Backend backend)
    {
        await OpenAsync(backend);
        await Store.DisposeAsync();

        await Assert.ThrowsAsync<StoreUnavailableException>(Store.CountJobsAsync);
        await Assert.ThrowsAsync<StoreUnavailableException>(() => Store.AddBatchAsync("b", ""));
    }

    private async Task AssertPowerlessAsync(Claim claim)
    {
        StoredJob before = await GetAsync(claim.Job);
        byte[]? checkpoint = await PartAsync(claim.Job, PartKind.Checkpoint);

        Assert.False(await Store.PutPartsAsync(claim, [Part(PartKind.Checkpoint, 9)], Halfway));
        Assert.False(await Store.ClearPartsAsync(claim));
        await Store.RequeueAsync([claim], strike: true);
        await Store.FinishAsync([End(claim, JobStatus.Sat, Part(PartKind.Model, 9))]);

        Assert.Equivalent(before, await GetAsync(claim.Job), strict: true);
        Assert.Equal(checkpoint, await PartAsync(claim.Job, PartKind.Checkpoint));
        Assert.Null(await PartAsync(claim.Job, PartKind.Model));
    }
}
