using System.Runtime.CompilerServices;
using SatCluster.Grains.Execution;
using SatCluster.Grains.Execution.Workers;
using SatCluster.Grains.Interfaces.Gateway;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Storage;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Parallelism.Hosting;
using SatCluster.Solver.Parallelism.Sharing;
using SatCluster.Support;
using static SatCluster.Cluster.Tests.Execution.TestCluster;

namespace SatCluster.Cluster.Tests.Execution;

public sealed class RealTimeCheckTests
{
    private static readonly SolveOptions Checked = new() { Workers = 8, Verify = true };

    [Fact]
    public async Task A_checked_job_on_two_silos_stores_no_log_and_survives_the_crash_of_its_home()
    {
        await using TestCluster cluster = await StartAsync(workers: 0);
        TestSilo home = await cluster.AddAsync(workers: 1);
        home.ExchangeDelay = TimeSpan.FromMilliseconds(100);
        string id = await cluster.Gateway.SubmitAsync(
            new Formula(StructuredClauses.KSat(new Random(3), 170, 820)),
            Spec(Checked with { Strategy = Strategy.Cubes, ForceSplits = true }));
        await cluster.UntilAsync(id, job => job.Workers == 1);
        TestSilo helper = await cluster.AddAsync(workers: 1);
        helper.ExchangeDelay = home.ExchangeDelay;
        await cluster.UntilAsync(id, job => job.Workers == 2);
        await cluster.UntilStoredAsync(id, job => job.Progress.Cubes > 0);
        Assert.Empty(await cluster.Store.ListPartsAsync(id, PartKind.ProofPiece));

        await home.CrashAsync();
        helper.ExchangeDelay = TimeSpan.Zero;

        JobView ended = await cluster.EndOfAsync(id);
        Assert.Equal((JobStatus.Unsat, null), (ended.Status, ended.Error));
        Assert.InRange((await cluster.Store.GetJobsAsync([id]))[0].Epoch, 2, long.MaxValue);
    }

    [Fact]
    public async Task A_check_that_fails_on_a_helping_silo_ends_the_job_as_an_error()
    {
        await using TestCluster cluster = await StartAsync(workers: 1);
        string id = await cluster.Gateway.SubmitAsync(Endless, Spec(Checked with
        {
            Strategy = Strategy.Portfolio,
            Engine = Engine.Cdcl,
        }));
        await cluster.UntilAsync(id, job => job.Workers == 1);
        TestSilo helper = await cluster.AddAsync(workers: 1);
        SearchSite? site = await UntilAsync(
            () => Task.FromResult(helper.Worker is { } grain ? TeamOf(grain)?.Site : null),
            site => site is { Effort.Ticks: > 0 });

        // What seems to come from elsewhere is not passed on, so only the helper's checker sees it.
        var forged = new ClauseSet(1, [new Literal(0)], [0, 1], 1, [(1L << 60) + 4]);
        site!.Hub!.Publish(new ClauseBatch(BatchMerger.Elsewhere, 0, forged, [0]));

        JobView ended = await cluster.EndOfAsync(id);
        Assert.Equal(JobStatus.Error, ended.Status);
        Assert.Contains("no checker passed", ended.Error);
    }

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_team")]
    private static extern ref WorkerTeam? TeamOf(WorkerGrain grain);
}
