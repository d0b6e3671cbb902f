using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Parallelism.Cubes;
using SatCluster.Support;

namespace SatCluster.Solver.Tests.Parallelism.Hosting;

public sealed class KeptClausesTests
{
    private static readonly Formula Refutable = new(StructuredClauses.KSat(new Random(3), 210, 920));

    private static readonly SolveOptions Portfolio =
        new() { Workers = 1, Strategy = Strategy.Portfolio, Engine = Engine.Cdcl };

    [Theory]
    [InlineData(Strategy.Cubes, true, Verdict.Unsatisfiable)]
    [InlineData(Strategy.Portfolio, true, Verdict.Unsatisfiable)]
    [InlineData(Strategy.Portfolio, false, Verdict.Unknown)]
    public void Short_runs_that_keep_their_work_add_up_to_a_checked_answer(Strategy strategy, bool keeps, Verdict end)
    {
        SolveOptions options = Portfolio with { Strategy = strategy, Verify = true };
        long quarter = SatSolver.Solve(Refutable, options).Ticks / 4;
        var runs = new StoppedRuns(Refutable, options) { KeepsWork = keeps };

        Verdict verdict = runs.RunFor(quarter).Verdict;
        Assert.Equal(Verdict.Unknown, verdict);
        for (int left = keeps ? 11 : 4; left > 0 && verdict == Verdict.Unknown; left--)
            verdict = runs.RunFor(quarter).Verdict;

        Assert.Equal(end, verdict);
    }

    [Fact]
    public void A_record_that_is_cut_short_or_of_a_later_version_is_refused()
    {
        var runs = new StoppedRuns(Refutable, Portfolio with { ShortIntervals = true });
        runs.RunFor(ticks: 2_000_000);
        byte[] saved = runs.Resumption!.Learned!;

        foreach (byte[] bytes in (byte[][])[saved[..^9], [2, .. saved[1..]]])
        {
            runs.Resumption = runs.Resumption with { Learned = bytes };
            Assert.Throws<InvalidDataException>(() => runs.RunFor(ticks: 1));
        }
    }

    [Fact]
    public void The_open_cubes_of_a_checkpoint_are_in_the_numbers_of_the_input()
    {
        VariableNames names = new FormulaBuilder().AddClause(70_000, -900_000).Build().Names;
        Assert.True(names.TryFromDimacs(70_000, out Literal first) & names.TryFromDimacs(900_000, out Literal second));
        var tree = new CubeTree([], log: null);
        tree.Split(tree.Split(tree.Root, first).First, second);
        tree.Refute(new([~first, ~second]));

        Assert.Equal([[70_000, -900_000], [-70_000]], OpenCubes.Of(default(Checkpoint).Write(tree), names));
        Assert.Equal([[]], OpenCubes.Of(null, names));
    }
}
