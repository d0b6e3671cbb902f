using SatCluster.Solver.Jobs;
using SatCluster.Solver.Parallelism.Protocol;
using SatCluster.Solver.Parallelism.Workers;

namespace SatCluster.Solver.Tests.Parallelism.Workers;

public sealed class ConquerorChoiceTests
{
    private readonly ConquerorChoice _choice = new(Engine.Auto, Pacing.Forced, worker: 0);

    [Fact]
    public void A_cheaper_challenger_takes_over_within_fifty_cubes()
    {
        Conquer(50, (engine, _) => engine == Engine.Lookahead ? 500 : 1000);

        Assert.Equal((Engine.Lookahead, 1), (_choice.Favourite, _choice.Takeovers));
    }

    [Fact]
    public void A_dearer_challenger_gets_a_few_percent()
    {
        (long cdcl, long lookahead) = Conquer(10_000, (engine, _) => engine == Engine.Lookahead ? 3000 : 1000);

        Assert.Equal(0, _choice.Takeovers);
        Assert.InRange((double)lookahead / cdcl, 0.01, 0.03);
    }

    [Fact]
    public void A_run_of_easy_cubes_is_no_credit_to_the_challenger()
    {
        Conquer(10_000, (engine, cube) => (cube % 500 < 100 ? 100_000 : 10) * (engine == Engine.Lookahead ? 2 : 1));

        Assert.Equal(0, _choice.Takeovers);
    }

    private (long Cdcl, long Lookahead) Conquer(int cubes, Func<Engine, int, long> costOf)
    {
        (long cdcl, long lookahead) = (0, 0);
        for (int cube = 0; cube < cubes; cube++)
        {
            Engine engine = _choice.Next;
            long cost = costOf(engine, cube);
            (cdcl, lookahead) = engine == Engine.Cdcl ? (cdcl + cost, lookahead) : (cdcl, lookahead + cost);
            _choice.NoteConquest(engine, cost, isFinished: true);
        }

        return (cdcl, lookahead);
    }
}
