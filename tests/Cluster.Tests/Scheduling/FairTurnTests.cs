using SatCluster.Cluster.Tests.Execution;
using SatCluster.Grains.Interfaces.Gateway;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Interfaces.People;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;
using static SatCluster.Cluster.Tests.Execution.TestCluster;

namespace SatCluster.Cluster.Tests.Scheduling;

public sealed class FairTurnTests
{
    [Fact]
    public async Task A_small_job_gets_past_anothers_long_jobs_and_long_ones_take_turns()
    {
        await using TestCluster cluster = await StartAsync(workers: 1, Guarded);
        string ann = await cluster.Gateway.AddUser("ann", Role.User);
        string bob = await cluster.Gateway.AddUser("bob", Role.User);
        JobSpec urgent = Spec() with { Priority = 9 };
        string anns = await cluster.AsAsync(ann, gateway => gateway.SubmitAsync(Endless, urgent));
        await cluster.UntilAsync(anns, job => job.Progress.Ticks > 0);

        Formula unit = new FormulaBuilder().AddClause(1).Build();
        JobView small =
            await cluster.EndOfAsync(await cluster.AsAsync(bob, gateway => gateway.SubmitAsync(unit, Spec())));
        Assert.Equal(JobStatus.Sat, small.Status);

        string bobs = await cluster.AsAsync(bob, gateway => gateway.SubmitAsync(Endless, Spec()));
        await cluster.UntilStoredAsync(anns, job => job.Status == JobStatus.Queued);
        await cluster.UntilStoredAsync(bobs, job => job is { Status: JobStatus.Queued, Progress.Ticks: > 0 });
        await cluster.UntilStoredAsync(anns, job => job is { Status: JobStatus.Running, Epoch: > 1 });
    }

    [Fact]
    public async Task A_job_that_cannot_be_suspended_holds_up_no_other()
    {
        await using TestCluster cluster = await StartAsync(workers: 1);
        string batch = (await cluster.Gateway.CreateBatch("published", null)).Id;
        string first =
            await cluster.Gateway.SubmitAsync(Endless, Spec(new() { Engine = Engine.Dpll }) with { Batch = batch });
        await cluster.UntilAsync(first, job => job.Progress.Ticks > 0);

        await cluster.EndOfAsync(await cluster.Gateway.SubmitAsync(new FormulaBuilder().AddClause(1).Build(), Spec()));

        Assert.Equal(1, (await cluster.UntilStoredAsync(first, job => job.Status == JobStatus.Running)).Epoch);
    }
}
