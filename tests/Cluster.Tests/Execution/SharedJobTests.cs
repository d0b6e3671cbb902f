using Microsoft.Extensions.DependencyInjection;
using SatCluster.Grains.Interfaces.Execution;
using SatCluster.Grains.Interfaces.Gateway;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;
using SatCluster.Support;
using static SatCluster.Cluster.Tests.Execution.TestCluster;

namespace SatCluster.Cluster.Tests.Execution;

/// <summary>Jobs on several healthy silos.</summary>
public sealed class SharedJobTests
{
    [Fact]
    public async Task Seeded_jobs_across_three_silos_agree_with_brute_force()
    {
        await using TestCluster cluster = await StartAsync(workers: 2);
        await cluster.AddAsync(workers: 2);
        await cluster.AddAsync(workers: 1);

        await Parallel.ForAsync(3000, 3090, new ParallelOptions { MaxDegreeOfParallelism = 2 }, async (seed, token) =>
        {
            var seeded = new SeededJob(seed, (Strategy)(seed % 3));
            JobSpec spec = Spec(seeded.Options) with { Proof = seed % 2 == 0 };
            JobView job = await cluster.EndOfAsync(await cluster.Gateway.SubmitAsync(seeded.Formula, spec, token));

            Assert.Null(job.Error);
            Model? model = job.Status == JobStatus.Sat ? await cluster.Gateway.GetModelAsync(job, token) : null;
            Assert.Null(seeded.FindFault(job.Result! with { Model = model }));
            if (spec.Proof && job.Status == JobStatus.Unsat)
                await cluster.AssertProvenAsync(job.Id, seeded.Formula);
        });
    }

    [Fact]
    public async Task Orleans_shows_a_jobs_coordinator_grain_and_its_worker_grains_on_both_silos_until_it_ends()
    {
        await using TestCluster cluster = await StartAsync(workers: 1);
        await cluster.AddAsync(workers: 1);
        IGrainFactory grains = cluster.First.Services.GetRequiredService<IGrainFactory>();
        string id = await cluster.Gateway.SubmitAsync(Endless, Spec());
        await cluster.UntilAsync(id, job => job is { Workers: 2, Progress.Ticks: > 0 });

        ILookup<string, string> silos = (await UntilAsync(() => GrainsOfRunsAsync(grains), found => found.Length > 2))
            .Where(grain => SiloKeys.ClaimOf(grain.GrainId) == new Claim(id, Epoch: 1))
            .ToLookup(grain => $"{grain.GrainId.Type}", grain => grain.SiloAddress.ToParsableString());

        Assert.Equal([(await cluster.Store.GetJobsAsync([id]))[0].Owner!], silos["satcluster.coordinator"]);
        Assert.Equal(
            (await cluster.Gateway.GetCluster()).Silos.Select(silo => silo.Address).Order(),
            silos["satcluster.worker"].Order());
        await cluster.Gateway.CancelJob(id);
        await UntilAsync(() => GrainsOfRunsAsync(grains), found => found is []);
    }

    [Fact]
    public async Task A_job_grows_over_all_silos_shrinks_for_another_and_lets_go_when_cancelled()
    {
        await using TestCluster cluster = await StartAsync(workers: 1);
        string large = await cluster.Gateway.SubmitAsync(Endless, Spec());
        await cluster.UntilAsync(large, job => job.Workers == 1);

        await cluster.AddAsync(workers: 1);
        await cluster.UntilAsync(large, job => job.Workers == 2);
        string other = await cluster.Gateway.SubmitAsync(Endless, Spec());
        await cluster.UntilAsync(other, job => job is { Workers: 1, Progress.Ticks: > 0 });
        Assert.Equal(1, (await cluster.Gateway.GetJob(large)).Workers);
        await cluster.Gateway.CancelJob(other);
        await cluster.UntilAsync(large, job => job.Workers == 2);

        Assert.Equal(JobStatus.Cancelled, (await cluster.Gateway.CancelJob(large)).Status);
        string next = await cluster.Gateway.SubmitAsync(new FormulaBuilder().AddClause(1).Build(), Spec());
        Assert.Equal(JobStatus.Sat, (await cluster.EndOfAsync(next)).Status);
        await cluster.UntilIdleAsync();
    }

    [Fact]
    public async Task A_higher_priority_suspends_a_job_which_then_goes_on()
    {
        await using TestCluster cluster = await StartAsync(workers: 1);
        string low = await cluster.Gateway.SubmitAsync(Endless, Spec());
        await cluster.UntilAsync(low, job => job.Progress.Ticks > 0);

        string high = await cluster.Gateway.SubmitAsync(new FormulaBuilder().Build(), Spec() with { Priority = 1 });

        Assert.Equal(JobStatus.Sat, (await cluster.EndOfAsync(high)).Status);
        var resumed = await cluster.UntilStoredAsync(low, job => job is { Epoch: 2, Status: JobStatus.Running });
        Assert.Equal(0, resumed.Strikes);
        await cluster.UntilAsync(low, job => job.Progress.Ticks > resumed.Progress.Ticks);
    }

    [Fact]
    public async Task Clauses_of_three_silos_reach_each_other_and_their_proof_checks()
    {
        await using TestCluster cluster = await StartAsync(workers: 1);
        TestSilo[] silos = [cluster.First, await cluster.AddAsync(workers: 1), await cluster.AddAsync(workers: 1)];
        Array.ForEach(silos, silo => silo.ExchangeDelay = TimeSpan.FromMilliseconds(50));
        var formula = new Formula(RandomClauses.Pigeonhole(6));
        var options = new SolveOptions
        {
            Workers = 3,
            Strategy = Strategy.Portfolio,
            Engine = Engine.Cdcl,
            Preprocess = false,
            ForceSplits = true,
        };

        string id = await cluster.Gateway.SubmitAsync(formula, Spec(options) with { Proof = true });
        await cluster.UntilAsync(id, job => job is { Workers: 3, Progress.Seconds: > 2.5 });
        Array.ForEach(silos, silo => silo.ExchangeDelay = TimeSpan.Zero);

        // Each silo has one solver, so whatever is imported has come through the merge tree.
        await cluster.AssertProvenAsync(id, formula);
        Assert.True((await cluster.EndOfAsync(id)).Result!.Statistics.ImportedClauses > 0);
    }

    [Fact]
    public async Task Memory_for_one_worker_is_enough_however_many_start()
    {
        await using TestCluster cluster = await StartAsync(workers: 5);
        cluster.First.ExchangeDelay = TimeSpan.FromMilliseconds(2);
        var job = new CrampedJob(Strategy.Cubes);

        string id = await cluster.Gateway.SubmitAsync(job.Formula, Spec(job.Options) with { Proof = true });

        await cluster.AssertProvenAsync(id, job.Formula);
    }

    [Fact]
    public async Task A_timeout_and_a_memory_overrun_end_a_job_as_unknown()
    {
        await using TestCluster cluster = await StartAsync(workers: 2);

        string late = await cluster.Gateway.SubmitAsync(Endless, Spec(new() { Timeout = TimeSpan.FromSeconds(0.3) }));
        string large = await cluster.Gateway.SubmitAsync(Endless, Spec(new() { MemoryLimit = 20_000 }));

        Assert.Equal(StopCause.Timeout, (await cluster.EndOfAsync(late)).Result!.StopCause);
        Assert.Equal(StopCause.MemoryLimit, (await cluster.EndOfAsync(large)).Result!.StopCause);
    }
}
