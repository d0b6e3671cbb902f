using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Parallelism.Protocol;
using SatCluster.Solver.Parallelism.Workers;
using SatCluster.Support;

namespace SatCluster.Solver.Tests.Parallelism.Workers;

public sealed class CubeListerTests
{
    [Theory]
    [InlineData("lookahead")]
    [InlineData("activity")]
    [InlineData("horn")]
    public void Every_assignment_lies_in_exactly_one_cube(string heuristic)
    {
        int most = 0;
        for (int seed = 0; seed < 60; seed++)
        {
            var random = new Random(seed);
            ClauseSet clauses = seed % 2 == 0
                ? RandomClauses.Mixed(random, random.Next(1, 30))
                : StructuredClauses.KSat(random, 150, random.Next(300, 700));

            Pacing pacing = Pacing.For(clauses) with { Slice = 1000, Cube = 1000 };
            var problem = new SearchProblem(clauses, [], 0, new(), pacing)
            {
                Plan = new SplitPlan { Heuristic = heuristic },
            };

            Literal[][] cubes =
                [.. CubeLister.List(problem, (depth, _) => depth >= 5, default).Select(cube => cube.ToArray())];

            Assert.Equal(1, cubes.Sum(cube => Math.Pow(0.5, cube.Length)));
            Assert.All(cubes, cube => Assert.Single(cubes, other => !other.Any(literal => cube.Contains(~literal))));
            most = Math.Max(most, cubes.Length);
        }

        Assert.Equal(32, most);
    }

    [Fact]
    public void Samples_predict_the_ticks_of_a_refutation_by_cubes()
    {
        ClauseSet clauses = StructuredClauses.KSat(new Random(1), 250, 1120);
        SolveResult solved =
            SatSolver.Solve(new Formula(clauses), new SolveOptions { Workers = 1, Strategy = Strategy.Cubes });

        CostEstimate estimate = CostEstimate.Of(clauses, mostSamples: 40, TimeSpan.MaxValue, seed: 0, default);

        Assert.Equal((Verdict.Unsatisfiable, false), (solved.Verdict, estimate.FoundModel));
        Assert.InRange(estimate.Ticks / solved.Ticks, 0.5, 2);
    }
}
