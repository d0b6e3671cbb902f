using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Parallelism.Cubes;
using SatCluster.Solver.Parallelism.GivenCubes;
using SatCluster.Support;

namespace SatCluster.Solver.Tests.Parallelism.GivenCubes;

public sealed class GivenCubesTests
{
    [Fact]
    public void No_list_of_cubes_changes_the_answer_or_spoils_the_proof()
    {
        for (int seed = 0; seed < 400; seed++)
        {
            var job = new SeededJob(seed, Strategy.Auto);
            SolveOptions options = job.Options with { Split = seed % 3 == 0 ? "none" : "lookahead" };

            Assert.Null(job.FindFault(SatSolver.Solve(job.Formula.WithCubes(Draw(seed, job.Formula)), options)));
        }
    }

    [Fact]
    public void Confined_to_the_cubes_it_finds_a_model_exactly_when_one_lies_inside()
    {
        HashSet<(Verdict, bool)> seen = [];
        for (int seed = 0; seed < 600; seed++)
        {
            var job = new SeededJob(seed, (Strategy)(seed % 3));
            int[][] cubes = Draw(seed, job.Formula);
            bool Holds(int[] cube) => BruteForce.IsSatisfiable(
                job.Formula.Clauses, [.. cube.Concat(job.Options.Assumptions).Select(Literal.FromNumber)]);

            SolveResult result =
                SatSolver.Solve(job.Formula.WithCubes(cubes), job.Options with { CubesOnly = true, Verify = false });

            Assert.Equal(cubes.Any(Holds) ? Verdict.Satisfiable : Verdict.Unsatisfiable, result.Verdict);
            seen.Add((result.Verdict, Holds([])));
            if (result.Model is { } model)
            {
                Assert.Null(job.FindFault(result));
                Assert.Equal(job.Formula.VariableCount, model.VariableCount);
                Assert.Contains(cubes, cube => cube.All(model.Contains));
            }
        }

        Assert.Contains((Verdict.Unsatisfiable, true), seen);
    }

    [Fact]
    public void A_cube_may_name_a_variable_that_no_clause_has()
    {
        Formula formula =
            new FormulaBuilder().AddClause(1, 2).AddClause(-1).Build().WithCubes([[5_000_000, 1], [7, -1]]);

        Model model = SatSolver.Solve(formula, new SolveOptions { CubesOnly = true }).Model!;

        Assert.Equal((5_000_000, true, true), (model.VariableCount, model[7], model[2]));
    }

    [Fact]
    public void The_log_shows_each_given_cube_whole_and_what_they_leave_uncovered()
    {
        int[][] cubes = [[1, 2], [3, -1], [-2, 1]];
        Formula formula = new Formula(StructuredClauses.KSat(new Random(2), 120, 600)).WithCubes(cubes);
        List<CubeRecord> log = [];

        SolveResult result = SatSolver.Solve(
            formula, new SolveOptions { Workers = 1, Engine = Engine.Cdcl, Split = "none", CubeLog = log.Add });

        CubeRecord[] leaves = [.. log.Where(cube => cube.Result == CubeResult.Unsat)];
        Assert.Equal(
            [("1 2", 1), ("1 -2", 3), ("-1 3", 2), ("-1 -3", 0)],
            leaves.Select(cube => (string.Join(' ', cube.Literals), cube.Given)));
        Assert.Equal(result.Cubes, leaves.Length);
        Assert.InRange(log.Sum(cube => cube.Ticks), 1, result.Ticks);
    }

    [Fact]
    public void Many_cubes_that_overlap_make_a_tree_no_larger_than_their_list()
    {
        Formula formula = new Formula(StructuredClauses.KSat(new Random(1), 40_000, 1000))
            .WithCubes(Enumerable.Range(1, 20_000).Select(index => (int[])[2 * index, (2 * index) - 1]));

        Assert.InRange(CubeGuide.For(formula, [], default).Nodes.Length, 3, 80_001);
        Assert.Equal(Verdict.Satisfiable, SatSolver.Solve(formula, new SolveOptions { CubesOnly = true }).Verdict);
    }

    /// <summary>
    /// Some leaves of a tree, with their literals shuffled; or cubes that overlap and contradict themselves.
    /// </summary>
    private static int[][] Draw(int seed, Formula formula)
    {
        var random = new Random(seed + 1000);
        int AnyLiteral() => random.Next(1, formula.VariableCount + 1) * (random.Next(2) == 0 ? 1 : -1);
        if (seed % 2 == 0)
            return [.. Enumerable.Range(0, random.Next(1, 6)).Select(_ => Some(random.Next(1, 6)))];

        List<int[]> leaves = [[]];
        for (int splits = random.Next(12); splits > 0; splits--)
        {
            (int[] leaf, int branch) = (leaves[random.Next(leaves.Count)], AnyLiteral());
            leaves.Remove(leaf);
            leaves.AddRange([.. leaf, branch], [.. leaf, -branch]);
        }

        leaves.ForEach(random.Shuffle);
        return [.. leaves.Where((_, index) => index == 0 || random.Next(2) == 0)];

        int[] Some(int count) => [.. Enumerable.Range(0, count).Select(_ => AnyLiteral())];
    }
}
