using SatCluster.Solver.Engines;
using SatCluster.Solver.Engines.Cdcl;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;
using SatCluster.Support;

namespace SatCluster.Solver.Tests.Engines.Cdcl;

public sealed class CdclSolverTests
{
    [Fact]
    public void Small_formulas_get_the_answer_of_brute_force()
    {
        for (int seed = 0; seed < 1000; seed++)
        {
            var random = new Random(seed);
            ClauseSet formula = RandomClauses.Mixed(random, random.Next(1, 20));
            Literal[] assumptions = RandomClauses.Literals(random, formula.VariableCount, random.Next(4));
            using var solver = new CdclSolver(formula, EngineCases.Options(random), new MemoryBudget(), null, null);

            Answer answer = solver.Solve(assumptions, long.MaxValue, CancellationToken.None);

            Assert.Equal(BruteForce.IsSatisfiable(formula, assumptions), answer.Verdict == Verdict.Satisfiable);
        }
    }

    [Fact]
    public void Every_answer_under_changing_assumptions_has_a_model_or_a_proof()
    {
        var verdicts = new HashSet<Verdict>();
        for (int seed = 0; seed < 800; seed++)
        {
            var random = new Random(seed);
            ClauseSet formula = EngineCases.Formula(random);
            var log = new CheckingProofLog(formula);
            using var solver = new CdclSolver(formula, EngineCases.Options(random), new MemoryBudget(), log, null);
            for (int call = 0; call < 6; call++)
            {
                Literal[] assumptions = RandomClauses.Literals(random, formula.VariableCount, random.Next(6));
                Answer answer = solver.Solve(assumptions, random.Next(200_000), CancellationToken.None);
                EngineCases.AssertHolds(answer, formula, assumptions, log);
                verdicts.Add(answer.Verdict);
            }
        }

        Assert.Equal(3, verdicts.Count);
    }

    [Fact]
    public void A_search_cut_into_slices_takes_the_same_path()
    {
        ClauseSet formula = RandomClauses.Pigeonhole(7);
        using var whole = new CdclSolver(formula, new EngineOptions(), new MemoryBudget(), null, null);
        using var sliced = new CdclSolver(formula, new EngineOptions(), new MemoryBudget(), null, null);

        whole.Solve([], long.MaxValue, CancellationToken.None);
        int slices = 1;
        while (sliced.Solve([], 1000, CancellationToken.None).Verdict == Verdict.Unknown)
            slices++;

        Assert.True(slices > 10);
        Assert.Equal(whole.Ticks, sliced.Ticks);
    }

    [Fact]
    public void Search_allocates_nothing_on_the_managed_heap()
    {
        ClauseSet formula = StructuredClauses.KSat(new Random(1), 400, 1800);
        const Techniques Allocating = Techniques.Gauss | Techniques.Eliminate | Techniques.Walk;
        var options = new EngineOptions { Techniques = Techniques.All & ~Allocating };
        using var solver = new CdclSolver(formula, options, new MemoryBudget(), null, null);
        solver.Solve([], 30_000_000, CancellationToken.None);
        long conflicts = solver.Statistics.Conflicts, bytes = GC.GetAllocatedBytesForCurrentThread();

        solver.Solve([], 10_000_000, CancellationToken.None);

        // The slack is for the owner of one more slab of watches; an object a conflict would be far more.
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - bytes, 0, 1000);
        Assert.True(solver.Statistics.Conflicts > conflicts + 3000);
    }

    [Fact]
    public void Running_out_of_memory_throws_and_disposing_returns_all_of_it()
    {
        var memory = new MemoryBudget(100_000);
        var solver = new CdclSolver(RandomClauses.Pigeonhole(12), new EngineOptions(), memory, null, null);

        Assert.Throws<MemoryLimitException>(() => solver.Solve([], long.MaxValue, CancellationToken.None));
        solver.Dispose();

        Assert.Equal(0, memory.Used);
    }
}
