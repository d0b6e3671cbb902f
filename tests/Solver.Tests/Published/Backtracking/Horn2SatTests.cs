using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Research.Generators;
using static SatCluster.Solver.Tests.Published.PublishedCases;

namespace SatCluster.Solver.Tests.Published.Backtracking;

public sealed class Horn2SatTests
{
    [Theory]
    [InlineData(1, 2)]
    [InlineData(7, 3)]
    [InlineData(90, 90)]
    public void Propagation_alone_refutes_both_families_of_the_paper(int n, int k)
    {
        foreach (GeneratedFormula family in new[] { PaperFamilies.HornChain(n, k), PaperFamilies.TwoSatChain(n, k) })
        {
            SolveResult result = Solve(Of(family), Engine.Horn2sat);

            Assert.Equal(Verdict.Unsatisfiable, result.Verdict);
            Assert.Equal((0, 0, 0), (result.Fired("split"), result.Fired("cut"), result.Fired("polarised")));
        }
    }

    [Fact]
    public void The_polarised_rule_ends_a_satisfiable_Horn_formula_without_a_split()
    {
        for (int seed = 0; seed < 50; seed++)
        {
            Formula formula = Of(RandomFamilies.Horn(40, 300, width: 3, facts: 10, planted: true, seed));

            SolveResult result = Solve(formula, Engine.Horn2sat);

            Assert.Equal(Verdict.Satisfiable, result.Verdict);
            Assert.Equal((0, 1), (result.Fired("split"), result.Fired("polarised")));
        }
    }

    [Fact]
    public void No_variable_of_a_2_CNF_is_split_twice()
    {
        for (int seed = 0; seed < 200; seed++)
        {
            SolveResult result = Solve(Of(RandomFamilies.KSat(60, 75, 2, planted: false, seed)), Engine.Horn2sat);

            Assert.InRange(result.Fired("split"), 0, 60);
            Assert.InRange(result.Fired("conflict"), 0, result.Fired("split") + 1);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(6)]
    [InlineData(12)]
    public void The_cut_rule_spares_the_branches_that_dpll_tries(int blocks)
    {
        Formula formula = Of(PaperFamilies.Cut(blocks));

        SolveResult cutting = Solve(formula, Engine.Horn2sat), plain = Solve(formula, Engine.Dpll);

        Assert.Equal((Verdict.Unsatisfiable, Verdict.Unsatisfiable), (cutting.Verdict, plain.Verdict));
        Assert.Equal((blocks, blocks + 1), (cutting.Fired("cut"), cutting.Fired("split")));
        Assert.Equal((2 << blocks) - 1, plain.Fired("split"));
    }

    [Fact]
    public void The_trace_shows_the_cut() => Assert.Equal(
        [
            "split: try 1",
            "  unit -2: all that is left of (-1 -2)",
            "  cut: no open clause has lost a literal; untried branches dropped: 1",
            "split: try 3",
            "  unit -4: all that is left of (-3 -4)",
            "  conflict: nothing is left of (-3 4)",
            "backtrack: try -3",
            "  unit 4: all that is left of (3 4)",
            "  conflict: nothing is left of (3 -4)",
            "no branch is left to try",
        ],
        Trace(Of(PaperFamilies.Cut(1)), Engine.Horn2sat));
}
