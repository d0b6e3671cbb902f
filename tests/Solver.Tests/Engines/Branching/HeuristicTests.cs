using SatCluster.Solver.Engines.Branching;
using SatCluster.Solver.External;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Parallelism.Cubes;
using SatCluster.Solver.Splitting.Heuristics;
using SatCluster.Solver.Tests.Formulas;
using SatCluster.Support;

namespace SatCluster.Solver.Tests.Engines.Branching;

public sealed class HeuristicTests
{
    public static TheoryData<string> Names => [.. SplitHeuristics.BuiltIn];

    [Theory]
    [MemberData(nameof(Names))]
    public void Each_agrees_with_brute_force_and_gives_proofs(string name)
    {
        for (int seed = 0; seed < 100; seed++)
        {
            var job = new SeededJob(seed, Strategy.Cubes);
            SolveOptions options = job.Options with
            {
                Split = name,
                SplitVariables = name == "list" ? [3, -1, 7, 2, 900] : [],
                Engine = (seed % 3) switch { 0 => Engine.Auto, 1 => Engine.Cdcl, _ => Engine.Lookahead },
            };

            Assert.Null(job.FindFault(SatSolver.Solve(job.Formula, options)));
        }
    }

    [Theory]
    [InlineData("jeroslow-wang", 3)]
    [InlineData("moms", 1)]
    [InlineData("propagation", 1)]
    [InlineData("list", 6)]
    public void Each_makes_the_choice_that_its_rule_calls_for(string name, int variable)
    {
        // 1 is in all three binary clauses, and 3 in seven ternary ones.
        Formula formula = FormulaText.Read(
            "1 2 0  -1 -2 0  1 9 0  3 4 5 0  3 -4 6 0  3 -5 7 0  3 -6 8 0  -3 -7 -8 0  -3 4 7 0  -3 5 -9 0");
        List<CubeRecord> log = [];
        SolveOptions options = Alone(log) with { Split = name, SplitVariables = name == "list" ? [60, 6, 2] : [] };

        SatSolver.Solve(formula, options);

        Assert.Equal((CubeResult.Split, name), (log[0].Result, log[0].Method));
        Assert.Equal(variable, Math.Abs(log[1].Literals[0]));
    }

    [Fact]
    public void Steering_finds_the_one_variable_between_a_formula_and_2_SAT_and_the_linear_solver_ends_both_halves()
    {
        var random = new Random(3);
        var builder = new FormulaBuilder();
        foreach (int guard in (int[])[500, -500])
        {
            ClauseSet pairs = StructuredClauses.KSat(random, 100, 300, width: 2);
            for (int index = 0; index < pairs.Count; index++)
                builder.AddClause(guard, pairs[index][0].ToNumber(), pairs[index][1].ToNumber());
        }

        List<CubeRecord> log = [];
        SolveResult result = SatSolver.Solve(builder.Build(), Alone(log) with { Split = "horn", CubeTicks = 1 });

        Assert.Equal(Verdict.Unsatisfiable, result.Verdict);
        Assert.Equal([0, 500, 500], log.Select(cube => cube.Literals.Sum(Math.Abs)));
        Assert.Contains(log, cube => cube.Method == "2-sat");
    }

    [Fact]
    public void A_callers_heuristic_sees_the_clauses_that_are_left_in_the_numbers_of_the_input()
    {
        Formula formula = FormulaText.Read("9000000 0  -9000000 10 20 30 0  -10 -20 -30 0  9000000 5 0");
        List<string> seen = [];
        var spy = new Delegating(node =>
        {
            for (int index = 0; index < node.ClauseCount; index++)
                seen.Add(string.Join(' ', node.Clause(index).ToArray().Select(node.ToInput).Order()));
            Assert.Equal((0, 1, 3), (node.FromInput(5), node.Propagate(node.FromInput(10)), node.Variables.Length));
            return 0;
        });

        SolveResult result = SatSolver.Solve(formula, Alone([]) with { Heuristic = () => spy });

        Assert.Equal(Verdict.Satisfiable, result.Verdict);
        Assert.Equal(["-30 -20 -10", "10 20 30"], seen.Order(StringComparer.Ordinal));
    }

    [Theory]
    [InlineData(77, "chose 77")]
    [InlineData(int.MinValue, "chose -2147483648")]
    [InlineData(0, "failed with DivideByZeroException")]
    public void A_heuristic_that_fails_ends_the_job_with_its_cause(int choice, string cause)
    {
        var broken = new Delegating(_ => choice != 0 ? choice : throw new DivideByZeroException());
        Formula formula = FormulaText.Read("1 2 3 0 -1 -2 -3 0");

        PluginException failure =
            Assert.Throws<PluginException>(() => SatSolver.Solve(formula, Alone([]) with { Heuristic = () => broken }));

        Assert.Contains(cause, failure.Message);
    }

    private static SolveOptions Alone(List<CubeRecord> log) =>
        new() { Workers = 1, Strategy = Strategy.Cubes, Preprocess = false, CubeLog = log.Add };

    private sealed class Delegating(Func<SplitNode, int> choose) : ISplitHeuristic
    {
        public int Choose(SplitNode node) => choose(node);
    }
}
