using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Published;
using SatCluster.Solver.Published.Elimination;
using SatCluster.Solver.Research.Generators;
using static SatCluster.Solver.Tests.Published.PublishedCases;

namespace SatCluster.Solver.Tests.Published.Elimination;

public sealed class DavisPutnamTests
{
    [Fact]
    public void Benderskys_example_resolves_on_c_and_then_on_r()
    {
        // a, b, c, r, h, k, t, s and u are 1 to 9.
        Formula formula = Of([1, 2, -3], [3, -4, -5, 6], [7, -8], [4, 9]);

        Assert.Equal(
            [
                "resolution: eliminate 3",
                "  resolvent (1 2 -4 -5 6) of (3 -4 -5 6) and (1 2 -3)",
                "  clauses now: 3",
                "resolution: eliminate 4",
                "  resolvent (1 2 -5 6 9) of (4 9) and (1 2 -4 -5 6)",
                "  clauses now: 2",
            ],
            Eliminate(formula, 3, 4));
    }

    [Fact]
    public void A_variable_with_more_occurrences_gets_all_its_resolvents() => Assert.Equal(
        [
            "resolution: eliminate 1",
            "  resolvent (2 4) of (1 2) and (-1 4)",
            "  tautology from (1 2) and (-1 -2)",
            "  resolvent (3 4) of (1 3) and (-1 4)",
            "  resolvent (-2 3) of (1 3) and (-1 -2)",
            "  clauses now: 3",
        ],
        Eliminate(Of([1, 2], [1, 3], [-1, 4], [-1, -2]), 1));

    [Fact]
    public void Dp_applies_the_unit_rule_first_and_resolution_last() => Assert.Equal(
        [
            "unit 1: all that is left of (1)",
            "pure 4: no open clause has -4",
            "resolution: eliminate 2",
            "  tautology from (2 3) and (-2 -3)",
            "  clauses now: 0",
            "no clause is left",
        ],
        Trace(Of([2, 3, -1], [-2, -3], [4, -2], [1]), Engine.Dp));

    [Fact]
    public void Dpll_takes_a_pure_literal_before_a_unit_and_backtracks_in_order() => Assert.Equal(
        [
            "pure 3: no open clause has -3",
            "split: try 1",
            "  unit 2: all that is left of (-1 2)",
            "  conflict: nothing is left of (-1 -2)",
            "backtrack: try -1",
            "  pure 2: no open clause has -2",
            "  every clause is satisfied",
        ],
        Trace(Of([3], [-1, 2], [-1, -2], [1, 2]), Engine.Dpll));

    [Fact]
    public void Dp_agrees_with_dpll_where_its_clauses_are_compacted_many_times()
    {
        for (int seed = 0; seed < 12; seed++)
        {
            Formula formula = Of(RandomFamilies.KSat(24, 106, 3, planted: false, seed));

            Assert.Equal(Solve(formula, Engine.Dpll).Verdict, Solve(formula, Engine.Dp).Verdict);
        }
    }

    [Fact]
    public void Dp_stays_linear_on_a_ladder_of_parity_constraints()
    {
        // A ring of rungs, with a variable on each edge and an odd parity at one vertex.
        const int Rungs = 60;
        IEnumerable<int[]> clauses =
            from rail in new[] { 0, Rungs }
            from at in Enumerable.Range(0, Rungs)
            from signs in Enumerable.Range(0, 8)
            where int.PopCount(signs) % 2 == (rail + at == 0 ? 0 : 1)
            select new[] { rail + at + 1, rail + ((at + 1) % Rungs) + 1, (2 * Rungs) + at + 1 }
                .Select((variable, place) => (signs >> place & 1) == 0 ? variable : -variable).ToArray();

        SolveResult result = Solve(Of([.. clauses]), Engine.Dp);

        Assert.Equal(Verdict.Unsatisfiable, result.Verdict);
        Assert.InRange(result.Fired("resolvent"), 1, 200 * Rungs);
    }

    private static string[] Eliminate(Formula formula, params int[] variables)
    {
        using var trace = new StringWriter();
        using var run = new ProcedureRun([], long.MaxValue, null, default) { Trace = new(trace, formula.Names) };
        var procedure = new DavisPutnam(new ProperClauses(formula.Clauses, run), run);
        Assert.Null(procedure.Load());
        foreach (int variable in variables)
            procedure.Eliminate(new Variable(variable - 1));
        return Lines(trace);
    }
}
