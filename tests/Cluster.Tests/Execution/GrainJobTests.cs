using System.Runtime.CompilerServices;
using Microsoft.Extensions.DependencyInjection;
using SatCluster.Cluster.Tests.Hosting;
using SatCluster.Grains.Interfaces.Execution;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Interfaces.Scheduling;
using SatCluster.Silo.Hosting;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Proofs;
using SatCluster.Support;
using SatCluster.Support.Structured;

namespace SatCluster.Cluster.Tests.Execution;

public sealed class GrainJobTests(SiloFixture fixture) : IClassFixture<SiloFixture>
{
    private static readonly Formula Endless = new(StructuredClauses.KSat(new Random(1), 1000, 5000));

    private static readonly SolveOptions Splitting =
        new() { Strategy = Strategy.Cubes, Workers = 4, ForceSplits = true, Preprocess = false, Verify = true };

    [Theory]
    [InlineData(Strategy.Auto)]
    [InlineData(Strategy.Cubes)]
    [InlineData(Strategy.Portfolio)]
    public async Task Seeded_jobs_that_compete_for_threads_agree_with_brute_force(Strategy strategy)
    {
        await Parallel.ForAsync(2000, 2200, new ParallelOptions { MaxDegreeOfParallelism = 4 }, async (seed, token) =>
        {
            var job = new SeededJob(seed, strategy);
            Assert.Null(job.FindFault(await fixture.Silo.SolveAsync(job.Formula, job.Options, token)));
        });
    }

    [Fact]
    public async Task Forced_splits_close_cubes_and_share_units_under_one_checked_proof()
    {
        SolveOptions options = Splitting with { Engine = Engine.Cdcl };
        long importedUnits = 0;

        // Whether a unit arrives before the end is up to the threads, so this goes on until one has.
        for (int seed = 0; seed < 10 || (importedUnits == 0 && seed < 500); seed++)
        {
            (ClauseSet clauses, Literal[] assumptions) = GuardedParts.Draw(new Random(seed % 10));
            var formula = new Formula(clauses);
            int[] assumed = [.. assumptions.Select(formula.Names.ToDimacs)];

            SolveResult result = await fixture.Silo.SolveAsync(formula, options with { Assumptions = assumed });

            Assert.Equal((Verdict.Unsatisfiable, "cubes"), (result.Verdict, result.Method));
            Assert.True(result.Cubes > 1);
            importedUnits += result.Statistics.ImportedUnits;
        }

        Assert.True(importedUnits > 0);
    }

    [Fact]
    public async Task One_worker_takes_the_same_ticks_through_the_grains_as_on_threads()
    {
        SolveOptions options = Splitting with { Strategy = Strategy.Auto, Workers = 1 };

        await using var lending = new EmbeddedSilo(workers: 2);

        SolveResult result = await lending.SolveAsync(Refutable(0), options);

        Assert.Equal(SatSolver.Solve(Refutable(0), options).Ticks, result.Ticks);
    }

    [Fact]
    public async Task A_timeout_and_a_memory_overrun_end_the_search_as_unknown()
    {
        var brief = TimeSpan.FromSeconds(0.2);

        SolveResult late = await fixture.Silo.SolveAsync(Endless, Splitting with { Timeout = brief });
        SolveResult large = await fixture.Silo.SolveAsync(Endless, Splitting with { MemoryLimit = 20_000 });

        Assert.Equal((StopCause.Timeout, StopCause.MemoryLimit), (late.StopCause, large.StopCause));
    }

    [Fact]
    public async Task Memory_for_one_worker_is_enough_however_many_start()
    {
        var job = new CrampedJob(Strategy.Cubes);

        Assert.Equal(Verdict.Unsatisfiable, (await fixture.Silo.SolveAsync(job.Formula, job.Options)).Verdict);
    }

    [Fact]
    public async Task A_proof_that_cannot_be_written_reaches_the_caller_as_its_exception()
    {
        string missing = Path.Combine(Path.GetTempPath(), Path.GetRandomFileName());
        var options = new SolveOptions { ProofPath = Path.Combine(missing, "proof") };

        await Assert.ThrowsAsync<ProofException>(() => fixture.Silo.SolveAsync(Refutable(0), options));
    }

    [Fact]
    public async Task A_finished_job_leaves_no_grain_behind_even_if_late_calls_come()
    {
        IGrainFactory grains = fixture.Services.GetRequiredService<IGrainFactory>();
        SiloAddress silo = fixture.Services.GetRequiredService<ILocalSiloDetails>().SiloAddress;
        await fixture.Silo.SolveAsync(Refutable(0), Splitting);

        Assert.Null(await grains.Coordinator(silo, new Claim("over", 1)).Enlist());
        await grains.Worker(silo, new Claim("over", 1)).Close();
        await grains.Worker(silo, new Claim("over", 1)).Resize(new Help(new Claim("over", 1), silo, 2), true);

        await TestCluster.UntilAsync(() => TestCluster.GrainsOfRunsAsync(grains), found => found is []);
        Assert.Empty((await fixture.Silo.Silo).Occupancy.Help);
    }

    [Fact]
    public async Task A_finished_job_lets_go_of_its_formula()
    {
        await using var lending = new EmbeddedSilo(workers: 2);
        (WeakReference clauses, Task solved) = StartForgetting(lending);
        await solved;

        for (int attempt = 0; clauses.IsAlive && attempt < 300; attempt++)
        {
            await Task.Delay(100);
            GC.Collect();
        }

        Assert.False(clauses.IsAlive);
    }

    private static Formula Refutable(int seed) => new(StructuredClauses.KSat(new Random(seed), 100, 520));

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static (WeakReference Clauses, Task Solved) StartForgetting(EmbeddedSilo silo)
    {
        Formula formula = Refutable(0);
        return (new WeakReference(formula.Clauses), silo.SolveAsync(formula, Splitting));
    }
}
