using SatCluster.Grains.Interfaces.Gateway;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Silo.Hosting;
using SatCluster.Silo.Stores;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;
using static SatCluster.Cluster.Tests.Execution.TestCluster;

namespace SatCluster.Cluster.Tests.Execution;

public sealed class LimitTests
{
    private static readonly JobSpec Proving =
        Spec(new SolveOptions { Strategy = Strategy.Portfolio }) with { Proof = true };

    [Fact]
    public async Task A_job_past_its_disk_quota_pauses_with_the_reason_and_goes_on_under_a_larger_one()
    {
        await using TestCluster cluster = await StartAsync(workers: 1, new SiloSettings { DiskQuota = 1 << 19 });
        string id = await cluster.Gateway.SubmitAsync(Endless, Proving);

        JobView paused = await cluster.UntilAsync(id, job => job.Status == JobStatus.Paused);
        Assert.Equal("it has stored more than its disk quota of 0.5 MB", paused.PauseReason);

        long larger = paused.StoredBytes + (1 << 20);
        await cluster.Gateway.ResumeJob(id, new Resume { DiskQuota = larger });
        Assert.True((await cluster.UntilAsync(id, job => job.Status == JobStatus.Paused)).StoredBytes > larger);
    }

    [Fact]
    public async Task A_full_store_pauses_jobs_and_refuses_new_ones_until_a_deletion_makes_room()
    {
        await using TestCluster cluster =
            await StartAsync(workers: 1, new SiloSettings { Store = new StoreOptions { Limit = 1 << 20 } });
        string id = await cluster.Gateway.SubmitAsync(Endless, Proving);
        const string Reason = "the store has reached its limit of 1 MB";

        Assert.Equal(Reason, (await cluster.UntilAsync(id, job => job.Status == JobStatus.Paused)).PauseReason);
        await UntilAsync(() => Task.FromResult(cluster.First.StoreTrouble), trouble => trouble == Reason);
        Assert.Equal(Refusal.StoreFull, await RefusalOf(cluster.Gateway.SubmitAsync(Endless, Spec())));

        await cluster.Gateway.DeleteJob(id);
        Assert.Equal((0, 0), (await cluster.CountAsync("parts"), await cluster.CountAsync("formula_chunks")));
        await UntilAsync(() => Task.FromResult(cluster.First.StoreTrouble), trouble => trouble is null);
        await cluster.Gateway.SubmitAsync(Endless, Spec());
    }

    [Fact]
    public async Task A_stored_formula_that_does_not_fit_into_the_silos_memory_ends_as_unknown()
    {
        await using TestCluster cluster = await StartAsync(workers: 1, new SiloSettings { Memory = 8 << 20 });
        var builder = new FormulaBuilder();
        for (int clause = 0; clause < 2_000_000; clause++)
            builder.AddClause(1);

        JobView job = await cluster.EndOfAsync(await cluster.Gateway.SubmitAsync(builder.Build(), Spec()));

        Assert.Equal("the formula does not fit into the silo's 8 MB of memory", job.Result!.Reason);
    }
}
