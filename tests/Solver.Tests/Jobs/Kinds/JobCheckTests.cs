using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Jobs.Drivers;
using SatCluster.Solver.Jobs.Kinds;
using SatCluster.Solver.Memory;
using SatCluster.Solver.Parallelism.Cubes;
using SatCluster.Solver.Parallelism.Hosting;
using SatCluster.Solver.Parallelism.Sharing;
using SatCluster.Solver.Proofs;
using SatCluster.Support;

namespace SatCluster.Solver.Tests.Jobs.Kinds;

public sealed class JobCheckTests
{
    private static readonly Formula Pigeons = new(RandomClauses.Pigeonhole(7));

    private static readonly SolveOptions Checked =
        new() { Verify = true, Workers = 3, Strategy = Strategy.Cubes, ForceSplits = true, Preprocess = false };

    [Fact]
    public void A_checked_search_keeps_no_log()
    {
        var driver = new Watcher(search => Assert.Null(search.Site.Proofs));

        Assert.Equal(Verdict.Unsatisfiable, Job.Run(Pigeons, Checked, driver, null, default).Verdict);
    }

    [Theory]
    [InlineData(Strategy.Cubes, false)]
    [InlineData(Strategy.Cubes, true)]
    [InlineData(Strategy.Portfolio, false)]
    [InlineData(Strategy.Portfolio, true)]
    public void A_worker_that_derives_a_false_clause_ends_the_job_as_an_error(Strategy strategy, bool deterministic)
    {
        // The pigeons need holes only while variable 1 is false, so the formula has the model of all true.
        var builder = new FormulaBuilder();
        for (int index = 0; index < Pigeons.Clauses.Count; index++)
            builder.AddClause([1, .. Pigeons.Clauses[index].ToArray().Select(literal => 2 * literal.ToNumber())]);
        Formula formula = builder.Build();
        bool[] model = [.. Enumerable.Repeat(true, formula.Clauses.VariableCount)];
        SolveOptions options = Checked with
        {
            Strategy = strategy,
            Deterministic = deterministic,
            Assumptions = [-1],
            Tamper = (_, checker) => new LyingLog(checker, model, honestSteps: 20, () => { }),
        };

        AssertFailsItsCheck(() => SatSolver.Solve(formula, options));
    }

    [Fact]
    public void A_shared_clause_that_no_checker_passed_ends_the_job_as_an_error()
    {
        var forged = new ClauseSet(Pigeons.VariableCount, [new Literal(0)], [0, 1], 1, [(1L << 60) + 4]);
        var driver = new Watcher(search => search.Site.Hub!.Publish(new(BatchMerger.Elsewhere, 0, forged, [0])));
        SolveOptions options = Checked with { Strategy = Strategy.Portfolio };

        AssertFailsItsCheck(() => Job.Run(Pigeons, options, driver, null, default));
    }

    [Fact]
    public void Neither_a_cube_nor_the_job_is_closed_by_a_clause_that_no_checker_passed()
    {
        using var check = new JobCheck(Pigeons.Clauses, new MemoryBudget());
        var unfounded = new ProvenClause([], check.BeginSearch(Pigeons.Clauses).IdOf(0));
        var tree = new CubeTree([], check.Log);

        AssertFailsItsCheck(() => tree.Refute(unfounded));
        Assert.False(tree.Root.IsClosed);
        AssertFailsItsCheck(() => check.Conclude(unfounded, [], default));
    }

    [Fact]
    public void Preprocessing_cannot_pass_on_a_clause_that_it_did_not_derive()
    {
        using var check = new JobCheck(Pigeons.Clauses, new MemoryBudget());

        AssertFailsItsCheck(() => check.BeginSearch(RandomClauses.FromDimacs([1])));
    }

    [Fact]
    public void The_work_of_another_formula_is_not_resumed()
    {
        var first = new StoppedRuns(Pigeons, Checked);
        first.RunFor(ticks: 10_000);
        var other = new Formula(StructuredClauses.Planted(new Random(1), Pigeons.VariableCount, 200));

        AssertFailsItsCheck(() => new StoppedRuns(other, Checked) { Resumption = first.Resumption }.Solve(0, 0));
    }

    private static void AssertFailsItsCheck(Action action) =>
        Assert.True(Assert.Throws<ProofException>(action).IsFailedCheck);

    private sealed class Watcher(Action<Search> look) : ISearchDriver
    {
        public void Run(Search search)
        {
            look(search);
            new ThreadsDriver().Run(search);
        }
    }
}
