using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Jobs.Kinds;
using SatCluster.Support;
using SatCluster.Support.Structured;

namespace SatCluster.Solver.Tests.Jobs;

public sealed class SatSolverTests
{
    [Theory]
    [InlineData(Strategy.Auto)]
    [InlineData(Strategy.Cubes)]
    [InlineData(Strategy.Portfolio)]
    public void Seeded_jobs_agree_with_brute_force(Strategy strategy)
    {
        var verdicts = new HashSet<Verdict>();
        for (int seed = 1000; seed < 1300; seed++)
        {
            var job = new SeededJob(seed, strategy);
            SolveResult result = SatSolver.Solve(job.Formula, job.Options);
            Assert.Null(job.FindFault(result));
            verdicts.Add(result.Verdict);
        }

        Assert.Equal(2, verdicts.Count);
    }

    [Fact]
    public void Forced_splits_close_cubes_and_share_units_and_clauses_under_one_checked_proof()
    {
        var options = new SolveOptions
        {
            Strategy = Strategy.Cubes,
            Engine = Engine.Cdcl,
            Workers = 4,
            ForceSplits = true,
            Preprocess = false,
            Verify = true,
        };
        SolveStatistics sum = default;

        // Whether a unit arrives before the end is up to the threads, so this goes on until one has.
        for (int seed = 0; seed < 10 || (sum is not { ImportedUnits: > 0, ImportedClauses: > 0 } && seed < 500); seed++)
        {
            (ClauseSet clauses, Literal[] assumptions) = GuardedParts.Draw(new Random(seed % 10));
            var formula = new Formula(clauses);
            int[] assumed = [.. assumptions.Select(formula.Names.ToDimacs)];

            SolveResult result = SatSolver.Solve(formula, options with { Assumptions = assumed });

            Assert.Equal((Verdict.Unsatisfiable, "cubes"), (result.Verdict, result.Method));
            Assert.True(result.Cubes > 1);
            sum = sum.Plus(result.Statistics);
        }

        Assert.True(sum is { ImportedUnits: > 0, ImportedClauses: > 0 });
    }

    [Theory]
    [InlineData(Strategy.Auto)]
    [InlineData(Strategy.Cubes)]
    [InlineData(Strategy.Portfolio)]
    public void One_worker_repeats_its_model_and_ticks_for_a_seed(Strategy strategy)
    {
        var formula = new Formula(StructuredClauses.Planted(new Random(3), 200, 900));
        var options = new SolveOptions { Strategy = strategy, Workers = 1, Seed = 7, ForceSplits = true };

        SolveResult first = SatSolver.Solve(formula, options), second = SatSolver.Solve(formula, options);

        Assert.Equal(first.Model!.ToArray(), second.Model!.ToArray());
        Assert.Equal((first.Ticks, first.Cubes, first.Statistics), (second.Ticks, second.Cubes, second.Statistics));
    }

    [Fact]
    public void A_class_is_named_as_the_method_unless_preprocessing_is_off()
    {
        Formula horn =
            new FormulaBuilder().AddClause(1).AddClause(-1, 2).AddClause(-1, -2, 3).AddClause(-3, -2).Build();

        Assert.Equal("horn", SatSolver.Solve(horn).Method);
        Assert.Equal("cdcl", SatSolver.Solve(horn, new SolveOptions { Preprocess = false }).Method);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Only_the_assumptions_that_matter_fail(bool preprocess)
    {
        Formula formula = new FormulaBuilder().AddClause(1, 2).AddClause(3, 4).Build();

        SolveResult result =
            SatSolver.Solve(formula, new SolveOptions { Assumptions = [-2, 3, 77, -2, -1], Preprocess = preprocess });

        Assert.Equal(Verdict.Unsatisfiable, result.Verdict);
        Assert.Equal([-2, -1], result.FailedAssumptions);
    }

    [Fact]
    public void Assumptions_on_variables_of_no_clause_hold_in_the_model()
    {
        Formula formula = new FormulaBuilder(variableCount: 4).AddClause(2).Build();

        Model model = SatSolver.Solve(formula, new SolveOptions { Assumptions = [6, -7, 1, 4, -3] }).Model!;

        Assert.Equal([1, 2, -3, 4, -5, 6, -7], model);
    }

    [Fact]
    public void A_model_needs_no_memory_for_gaps_in_the_numbering()
    {
        Formula formula = new FormulaBuilder().AddClause(200_000_000).AddClause(-200_000_000, 5).Build();
        long before = GC.GetAllocatedBytesForCurrentThread();

        Model model = SatSolver.Solve(formula, new SolveOptions { Assumptions = [int.MaxValue, 9] }).Model!;

        Assert.True(model[5] && model[9] && model[200_000_000] && model[int.MaxValue] && !model[6]);
        Assert.Equal([-1, -2, -3, -4, 5], model.Take(5));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 20);
    }

    [Fact]
    public void A_wrong_model_is_never_reported()
    {
        var assumptions = new UserAssumptions(new FormulaBuilder().AddClause(1, 2).Build(), [-1]);

        Assert.Throws<InvalidOperationException>(() => assumptions.ToCheckedModel([false, false]));
        Assert.Throws<InvalidOperationException>(() => assumptions.ToCheckedModel([true, true]));
    }

    [Fact]
    public void Options_that_mean_nothing_are_refused()
    {
        SolveOptions[] refused =
        [
            new() { Workers = 0 }, new() { Timeout = TimeSpan.FromSeconds(-1) }, new() { MemoryLimit = 0 },
            new() { Assumptions = [1, 0] }, new() { Assumptions = [int.MinValue] }, new() { Strategy = (Strategy)9 },
        ];

        Assert.All(refused, options => Assert.Throws<ArgumentException>(() => SatSolver.Solve(Refutable(0), options)));
    }

    private static Formula Refutable(int seed) => new(StructuredClauses.KSat(new Random(seed), 100, 520));
}
