using SatCluster.Grains.Interfaces.Gateway;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Scheduling;
using SatCluster.Grains.Storage;
using SatCluster.Silo.Stores.Sql;
using SatCluster.Silo.Stores.Sqlite;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;
using SatCluster.Support;
using static SatCluster.Cluster.Tests.Execution.TestCluster;

namespace SatCluster.Cluster.Tests.Execution;

/// <summary>A split job with a proof meets each fault midway, and must end with a proof that checks.</summary>
public sealed class RecoveryTests
{
    private static readonly TimeSpan Slow = TimeSpan.FromMilliseconds(100);
    private static readonly Formula Refutable = new(StructuredClauses.KSat(new Random(3), 170, 820));

    private static readonly JobSpec Split =
        Spec(new SolveOptions { Workers = 8, Strategy = Strategy.Cubes, ForceSplits = true }) with { Proof = true };

    [Fact]
    public async Task A_job_keeps_its_closed_cubes_through_a_crash_of_its_home_and_a_drain()
    {
        await using TestCluster cluster = await StartAsync(workers: 0);
        TestSilo crashing = await AddSlowAsync(cluster);
        string id = await cluster.Gateway.SubmitAsync(Refutable, Split);
        await cluster.UntilAsync(id, job => job.Workers == 1);
        TestSilo draining = await AddSlowAsync(cluster);
        await cluster.UntilAsync(id, job => job.Workers == 2);
        StoredJob before = await cluster.UntilStoredAsync(id, job => job.Progress.Cubes > 0);

        await crashing.CrashAsync();
        StoredJob resumed = await cluster.UntilStoredAsync(id, job => job.Epoch == 2);
        JobView first = await cluster.UntilAsync(id, job => job.Progress.Seconds > resumed.Progress.Seconds);
        await draining.DrainAsync();
        StoredJob drained = await cluster.UntilStoredAsync(id, job => job.Status == JobStatus.Queued);
        await cluster.AddAsync(workers: 2);

        Assert.True(first.Progress.Cubes >= before.Progress.Cubes && first.Progress.Closed >= before.Progress.Closed);
        Assert.True(drained.Progress.Cubes >= first.Progress.Cubes);
        Assert.Equal(1, resumed.Strikes);
        Assert.InRange(drained.Strikes, 0, 1);
        await cluster.AssertProvenAsync(id, Refutable);
    }

    [Fact]
    public async Task The_cubes_of_a_silent_helper_are_leased_again_though_its_silo_is_well()
    {
        await using TestCluster cluster = await StartAsync(workers: 1);
        cluster.First.ExchangeDelay = Slow;
        string id = await cluster.Gateway.SubmitAsync(Refutable, Split);
        await cluster.UntilAsync(id, job => job.Workers == 1);
        TestSilo helper = await AddSlowAsync(cluster);
        JobView helped = await cluster.UntilAsync(id, job => job.Workers == 2);
        await cluster.UntilAsync(id, job => job.Progress.Seconds > helped.Progress.Seconds + 1);

        helper.LostCalls = ["Exchange"];
        cluster.First.ExchangeDelay = TimeSpan.Zero;

        await cluster.AssertProvenAsync(id, Refutable);
    }

    [Theory]
    [InlineData(true, 2)]
    [InlineData(false, 1)]
    public async Task A_job_gets_past_a_worker_that_is_stuck_on_its_disk(bool isAtHome, int runs)
    {
        await using TestCluster cluster = await StartAsync(workers: 1);
        cluster.First.ExchangeDelay = Slow;
        string id = await cluster.Gateway.SubmitAsync(Refutable, Split);
        await cluster.UntilAsync(id, job => job.Workers == 1);
        TestSilo helper = await AddSlowAsync(cluster);

        using HungDisk disk = await HungDisk.UnderAsync(isAtHome ? cluster.First : helper);
        cluster.First.ExchangeDelay = helper.ExchangeDelay = TimeSpan.Zero;

        await cluster.AssertProvenAsync(id, Refutable);
        Assert.Equal(runs, (await cluster.Store.GetJobsAsync([id]))[0].Epoch);
    }

    [Fact]
    public async Task A_silo_that_stops_reporting_loses_its_job_and_is_fenced_off()
    {
        await using TestCluster cluster = await StartAsync(workers: 0);
        TestSilo zombie = await AddSlowAsync(cluster);
        string id = await cluster.Gateway.SubmitAsync(Refutable, Split);
        await cluster.UntilAsync(id, job => job.Progress.Ticks > 0);

        zombie.LostCalls = ["Sync"];
        TestSilo heir = await AddSlowAsync(cluster);
        await cluster.UntilStoredAsync(id, job => job.Epoch == 2);
        (zombie.LostCalls, zombie.ExchangeDelay, heir.ExchangeDelay) = ([], TimeSpan.Zero, TimeSpan.Zero);

        await cluster.AssertProvenAsync(id, Refutable);
        await cluster.UntilIdleAsync();
    }

    [Fact]
    public async Task An_outage_of_the_store_delays_a_job_and_costs_it_no_run()
    {
        await using TestCluster cluster = await StartAsync(workers: 2);
        cluster.First.ExchangeDelay = Slow;
        string id = await cluster.Gateway.SubmitAsync(Refutable, Split);
        await cluster.UntilAsync(id, job => job.Workers == 2);

        cluster.First.IsStoreAway = true;
        GatewayException refusal = await Assert.ThrowsAsync<GatewayException>(() => cluster.Gateway.GetJob(id));
        await UntilAsync(() => Task.FromResult(cluster.First.IsReady), isReady => !isReady);

        // Longer than every span of silence after which something is given up.
        await Task.Delay(TimeSpan.FromSeconds(6));
        (cluster.First.IsStoreAway, cluster.First.ExchangeDelay) = (false, TimeSpan.Zero);

        Assert.Equal(Refusal.Unavailable, refusal.Refusal);
        await cluster.AssertProvenAsync(id, Refutable);
        Assert.Equal(1, (await cluster.Store.GetJobsAsync([id]))[0].Epoch);
    }

    [Fact]
    public async Task A_silo_that_alone_has_lost_the_store_gives_up_its_job_and_the_scheduler()
    {
        await using TestCluster cluster = await StartAsync(workers: 1);
        cluster.First.ExchangeDelay = Slow;
        string id = await cluster.Gateway.SubmitAsync(Refutable, Split);
        await cluster.UntilAsync(id, job => job.Progress.Cubes > 0);

        cluster.First.IsStoreAway = true;
        await cluster.AddAsync(workers: 1);
        StoredJob ended = await cluster.UntilStoredAsync(id, job => job.Ended is not null);
        cluster.First.IsStoreAway = false;

        Assert.Equal((2, 0), (ended.Epoch, ended.Strikes));
        await cluster.AssertProvenAsync(id, Refutable);
    }

    [Theory]
    [InlineData(nameof(PartKind.Checkpoint))]
    [InlineData(nameof(PartKind.Problem))]
    [InlineData(nameof(PartKind.ProofPiece))]
    public async Task A_damaged_part_makes_the_job_start_again_with_a_warning(string kind)
    {
        await using TestCluster cluster = await StartAsync(workers: 0);
        TestSilo first = await AddSlowAsync(cluster);
        string id = await cluster.Gateway.SubmitAsync(Refutable, Split);
        await cluster.UntilAsync(id, job => job.Progress.Cubes > 0);
        await first.DrainAsync();

        // As a checkpoint, these bytes say that the root is closed by the empty clause.
        byte[] closedRoot = [1, .. new byte[35], 1, .. new byte[20]];
        await using (SqliteDatabase file = SqliteDatabase.Open(cluster.Folder, isOwner: false))
        {
            await file.RunAsync(
                Access.Write,
                new Statement("UPDATE parts SET bytes = $1 WHERE kind = $2", closedRoot, Enum.Parse<PartKind>(kind)));
        }

        await cluster.AddAsync(workers: 2);

        await cluster.AssertProvenAsync(id, Refutable);
        Assert.Equal(
            $"the job started again: a stored part is damaged ({kind})", (await cluster.EndOfAsync(id)).Warning);
    }

    [Fact]
    public async Task A_job_whose_silos_keep_dying_ends_as_an_error_and_its_neighbour_does_not()
    {
        await using TestCluster cluster = await StartAsync(workers: 0);
        JobSpec spec = Spec(new SolveOptions { Workers = 1, Strategy = Strategy.Portfolio, ForceSplits = true });
        string killer = await cluster.Gateway.SubmitAsync(Endless, spec);
        string neighbour = await cluster.Gateway.SubmitAsync(Endless, spec);

        for (int death = 1; death <= 2 + Strikes.Tries; death++)
        {
            TestSilo silo = await AddSlowAsync(cluster, workers: 2);
            await cluster.UntilStoredAsync(killer, job => job.Epoch == death);
            await silo.CrashAsync();
            await UntilAsync(cluster.Store.ListRunningAsync, running => running.Count == 0);
        }

        JobView ended = await cluster.EndOfAsync(killer);
        StoredJob spared = (await cluster.Store.GetJobsAsync([neighbour]))[0];
        Assert.Equal(JobStatus.Error, ended.Status);
        Assert.Contains("kill its silo", ended.Error);
        Assert.Equal((JobStatus.Queued, 2), (spared.Status, spared.Strikes));
    }

    private static async Task<TestSilo> AddSlowAsync(TestCluster cluster, int workers = 1)
    {
        TestSilo silo = await cluster.AddAsync(workers);
        silo.ExchangeDelay = Slow;
        return silo;
    }
}
