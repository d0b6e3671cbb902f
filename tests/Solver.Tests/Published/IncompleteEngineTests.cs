using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Research.Generators;
using SatCluster.Support;
using static SatCluster.Solver.Tests.Published.PublishedCases;

namespace SatCluster.Solver.Tests.Published;

public sealed class IncompleteEngineTests
{
    private static readonly Formula AllFour = Of([1, 2], [1, -2], [-1, 2], [-1, -2]);

    [Fact]
    public void Slur_refutes_only_by_its_opening_propagation()
    {
        SolveResult result = Solve(AllFour, Engine.Slur);

        Assert.Equal((Verdict.Unknown, StopCause.GaveUp), (result.Verdict, result.StopCause));
        Assert.Equal("slur gave up: both values of variable 1 lead to a conflict", result.Reason);
        Assert.Equal(Verdict.Unsatisfiable, Solve(Of([1], [-1, 2], [-1, -2]), Engine.Slur).Verdict);
    }

    [Fact]
    public void Slur_keeps_the_value_that_meets_no_conflict() => Assert.Equal(
        [
            "lookahead: try -1",
            "  unit 2: all that is left of (1 2)",
            "lookahead: try 1",
            "  unit 2: all that is left of (-1 2)",
            "  conflict: nothing is left of (-1 -2)",
            "forced: go back to -1",
            "  unit 2: all that is left of (1 2)",
            "every clause is satisfied",
        ],
        Trace(Of([1, 2], [-1, 2], [-1, -2]), Engine.Slur));

    [Fact]
    public void Solve_rem_lit_refutes_what_slur_gives_up() => Assert.Equal(
        [
            "removal of 1 from (1 2): under {-2 1}, (-1 2) is false",
            "unit 2: all that is left of (1 2)",
            "unit -1: all that is left of (-1 -2)",
            "conflict: nothing is left of (1 -2)",
        ],
        Trace(AllFour, Engine.SolveRemLit));

    [Fact]
    public void Solve_rem_lit_gives_up_when_its_level_is_too_low()
    {
        SolveResult result = Solve(new Formula(RandomClauses.Pigeonhole(4)), Engine.SolveRemLit);

        Assert.Equal(StopCause.GaveUp, result.StopCause);
        Assert.Matches(@"^solve-rem-lit gave up: PURL refutes the choice of -?\d+$", result.Reason);
    }

    [Fact]
    public void Both_decide_every_Horn_formula_and_solve_rem_lit_every_2_CNF()
    {
        for (int seed = 0; seed < 100; seed++)
        {
            Formula horn = Of(RandomFamilies.Horn(14, 30, width: 3, facts: 4, planted: false, seed));
            Formula binary = Of(RandomFamilies.KSat(14, 22, 2, planted: false, seed));

            Assert.Equal(Truth(horn), Solve(horn, Engine.Slur).Verdict);
            Assert.Equal(Truth(horn), Solve(horn, Engine.SolveRemLit).Verdict);
            Assert.Equal(Truth(binary), Solve(binary, Engine.SolveRemLit).Verdict);
        }

        static Verdict Truth(Formula formula) =>
            BruteForce.IsSatisfiable(formula.Clauses) ? Verdict.Satisfiable : Verdict.Unsatisfiable;
    }
}
