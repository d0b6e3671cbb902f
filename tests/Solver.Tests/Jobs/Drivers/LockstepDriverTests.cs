using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Parallelism.Coordinating;
using SatCluster.Solver.Parallelism.Protocol;
using SatCluster.Solver.Parallelism.Workers;
using SatCluster.Support;

namespace SatCluster.Solver.Tests.Jobs.Drivers;

public sealed class LockstepDriverTests
{
    private static readonly Formula Unsatisfiable = new(StructuredClauses.KSat(new Random(1), 230, 1050));
    private static readonly SolveOptions Cubes = new() { Deterministic = true, Strategy = Strategy.Cubes };

    [Theory]
    [InlineData(Strategy.Auto)]
    [InlineData(Strategy.Cubes)]
    [InlineData(Strategy.Portfolio)]
    public void Answers_agree_with_brute_force_and_runs_side_by_side_agree_in_everything(Strategy strategy)
    {
        for (int seed = 0; seed < 60; seed++)
        {
            var job = new SeededJob(seed, strategy);
            var results = new SolveResult[3];

            Parallel.For(0, results.Length, run =>
                results[run] = SatSolver.Solve(job.Formula, job.Options with { Deterministic = true, Latency = seed }));

            Assert.Null(job.FindFault(results[0]));
            Assert.Single(results.DistinctBy(result =>
                (string.Join(' ', result.Model?.ToArray() ?? []), result.Cubes, result.Ticks, result.Makespan)));
        }
    }

    [Fact]
    public void Workers_shorten_the_makespan_and_latency_lengthens_it()
    {
        SolveResult one = SatSolver.Solve(Unsatisfiable, Cubes with { Workers = 1 });
        SolveResult four = SatSolver.Solve(Unsatisfiable, Cubes with { Workers = 4 });
        SolveResult distant = SatSolver.Solve(Unsatisfiable, Cubes with { Workers = 4, Latency = 500_000 });

        Assert.InRange(one.Makespan!.Value, one.Ticks, 1.1 * one.Ticks);
        Assert.InRange(four.Makespan!.Value, four.Ticks / 4, one.Makespan.Value / 2);
        Assert.True(distant.Makespan > 2 * four.Makespan);
    }

    [Fact]
    public void A_takeover_that_one_worker_measures_reaches_the_others()
    {
        var coordinator = new Coordinator(Strategy.Cubes, Pacing.Forced, [], log: null);
        Lease first = coordinator.Handle(WorkerReport.Joined(0))[0];
        coordinator.Handle(WorkerReport.Joined(1));
        var choice = new ConquerorChoice(Engine.Auto, Pacing.Forced, worker: 1);

        List<Lease> leases =
            coordinator.Handle(WorkerReport.Paused(first, 1, 0, [new(new Literal(0), 0.5f)]) with { Takeovers = 1 });
        choice.Follow(leases.Single(lease => lease.Worker == 1).Takeovers);

        Assert.Equal(Engine.Lookahead, choice.Favourite);
    }

    [Fact]
    public void The_most_workers_give_a_proof_that_checks()
    {
        Formula formula = new(StructuredClauses.KSat(new Random(1), 150, 720));

        SolveResult result = SatSolver.Solve(formula, Cubes with { Workers = 256, Verify = true });

        Assert.Equal(Verdict.Unsatisfiable, result.Verdict);
        Assert.Throws<ArgumentException>(() => SatSolver.Solve(formula, Cubes with { Workers = 257 }));
    }

    [Fact]
    public void A_limit_in_ticks_or_memory_ends_the_job_as_unknown()
    {
        SolveResult late = SatSolver.Solve(Unsatisfiable, Cubes with { Workers = 2, MaxTicks = 500_000 });
        SolveResult cramped = SatSolver.Solve(Unsatisfiable, Cubes with { Workers = 256, MemoryLimit = 4 << 20 });

        Assert.Equal((Verdict.Unknown, StopCause.Timeout), (late.Verdict, late.StopCause));
        Assert.InRange(late.Makespan!.Value, 500_001, 600_000);
        Assert.Equal((Verdict.Unknown, StopCause.MemoryLimit), (cramped.Verdict, cramped.StopCause));
    }

    [Fact]
    public void Only_a_deterministic_job_has_a_makespan() =>
        Assert.Null(SatSolver.Solve(new FormulaBuilder().AddClause(1).Build()).Makespan);
}
