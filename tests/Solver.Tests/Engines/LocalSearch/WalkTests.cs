using SatCluster.Solver.Engines;
using SatCluster.Solver.Engines.LocalSearch;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Memory;
using SatCluster.Support;

namespace SatCluster.Solver.Tests.Engines.LocalSearch;

public sealed class WalkTests
{
    [Fact]
    public void A_walk_finds_a_model_exactly_where_brute_force_does()
    {
        for (int seed = 0; seed < 300; seed++)
        {
            var random = new Random(seed);
            ClauseSet formula = RandomClauses.Uniform(random, 12, random.Next(20, 60));
            Literal[] assumptions = RandomClauses.Literals(random, 12, random.Next(3));
            using var walker = new WalkSolver(formula, assumptions, new EngineOptions(), new MemoryBudget());

            bool[]? model = walker.Solve(500_000, CancellationToken.None).Model;

            Assert.Equal(BruteForce.IsSatisfiable(formula, assumptions), model is not null);
            Assert.True(model is null || formula.FindFalsified(model) < 0);
            Assert.True(model is null || assumptions.All(literal => literal.IsTrueIn(model)));
        }
    }

    [Theory]
    [InlineData(Engine.Auto)]
    [InlineData(Engine.Walk)]
    public void A_large_random_formula_is_solved_by_walking(Engine engine)
    {
        var formula = new Formula(StructuredClauses.KSat(new Random(1), 5000, 20_500));

        SolveResult result = SatSolver.Solve(formula, new SolveOptions { Engine = engine, Workers = 1 });

        Assert.Equal((Verdict.Satisfiable, "walk"), (result.Verdict, result.Method));
    }

    [Fact]
    public void On_a_huge_formula_the_walk_goes_first_and_then_frees_its_memory()
    {
        // So overconstrained that the walk soon stalls.
        var random = new Random(1);
        var clauses = new ClauseSetBuilder();
        for (int count = 0; count < 3_400_000; count++)
            clauses.Add([new(random.Next(20_000)), new(random.Next(20_000)), new(random.Next(20_000))]);
        var memory = new MemoryBudget();
        using var walker = new WalkSolver(clauses.Build(10_000), [], new EngineOptions(), memory);

        int turns = 0;
        for (; turns < 100 && walker.DeservesTurn(searchTicks: 0); turns++)
            walker.Solve(10_000_000, CancellationToken.None);

        Assert.InRange(turns, 1, 99);
        Assert.Equal(0, memory.Used);
    }

    [Fact]
    public void The_walk_engine_still_refutes_assumptions_that_falsify_a_clause()
    {
        var formula = new Formula(RandomClauses.FromDimacs([1, 2], [2, 3]));
        var options = new SolveOptions { Engine = Engine.Walk, Preprocess = false, Assumptions = [-1, -2] };

        Assert.Equal([-1, -2], SatSolver.Solve(formula, options).FailedAssumptions);
    }
}
