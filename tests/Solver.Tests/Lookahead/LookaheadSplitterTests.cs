using SatCluster.Solver.Formulas;
using SatCluster.Solver.Lookahead;
using SatCluster.Solver.Memory;
using SatCluster.Support;
using static SatCluster.Support.RandomClauses;

namespace SatCluster.Solver.Tests.Lookahead;

public sealed class LookaheadSplitterTests
{
    [Fact]
    public void A_variable_that_shortens_clauses_on_both_sides_beats_a_lopsided_one()
    {
        // 1 is in more clauses than 2, but nearly all on one side. No other variable is in two.
        int[] heads = [1, 1, 1, 1, 1, 1, -1, 2, 2, 2, -2, -2, -2];
        using LookaheadSplitter splitter =
            Create(FromDimacs([.. heads.Select((head, at) => new[] { head, 3 + (2 * at), 4 + (2 * at) })]));

        Assert.Equal(ToLiteral(2).Variable, splitter.Choose([], [], 1_000_000, default).Branch.Variable);
    }

    [Fact]
    public void The_choice_is_a_new_variable_and_only_a_cube_without_models_is_called_doomed()
    {
        int doomed = 0, branches = 0;
        for (int seed = 0; seed < 200; seed++)
        {
            var random = new Random(seed);
            ClauseSet clauses = Mixed(random, 14);
            using LookaheadSplitter splitter = Create(clauses);
            for (int size = 0; size < 5; size++)
            {
                Literal[] cube = Literals(random, 14, size);
                SplitChoice choice = splitter.Choose([], cube, 10_000, default);

                Assert.DoesNotContain(choice.Branch.Variable, cube.Select(literal => literal.Variable));
                Assert.False(choice.IsDoomed && BruteForce.IsSatisfiable(clauses, cube));
                doomed += choice.IsDoomed ? 1 : 0;
                branches += choice.Branch == Literal.None ? 0 : 1;
            }
        }

        Assert.True(doomed > 100 && branches > 100);
    }

    [Fact]
    public void Units_that_satisfy_every_clause_leave_nothing_to_split()
    {
        using LookaheadSplitter splitter = Create(FromDimacs([1, 2, 3], [1, -2, -3]));

        SplitChoice choice = splitter.Choose([ToLiteral(1), ToLiteral(9)], [], 100, default);

        Assert.Equal(new SplitChoice(Literal.None, IsDoomed: false), choice);
    }

    [Fact]
    public void A_smaller_budget_costs_fewer_ticks_and_still_gives_a_split()
    {
        ClauseSet clauses = StructuredClauses.KSat(new Random(1), 200, 850);
        using LookaheadSplitter frugal = Create(clauses), thorough = Create(clauses);

        Assert.NotEqual(Literal.None, frugal.Choose([], [], 1, default).Branch);
        thorough.Choose([], [], 1_000_000, default);

        Assert.True(frugal.Ticks < thorough.Ticks);
    }

    [Fact]
    public void A_cancelled_token_ends_the_choice()
    {
        using LookaheadSplitter splitter = Create(Pigeonhole(5));

        Assert.Throws<OperationCanceledException>(() => splitter.Choose([], [], 1000, new CancellationToken(true)));
    }

    private static LookaheadSplitter Create(ClauseSet clauses) => new(clauses, new MemoryBudget(), default);
}
