using SatCluster.Solver.Engines;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Memory;
using SatCluster.Solver.Parallelism.Coordinating;
using SatCluster.Solver.Parallelism.Cubes;
using SatCluster.Solver.Parallelism.Protocol;
using SatCluster.Solver.Parallelism.Workers;
using SatCluster.Support;

namespace SatCluster.Solver.Tests.Parallelism.Coordinating;

public sealed class CubeOddsTests
{
    private const long Million = 1_000_000;
    private static readonly Pacing Structured = Pacing.Forced with { Slice = Million };

    [Theory]
    [InlineData(7, 100, 1000, 2, false)]
    [InlineData(9.5, 100, 1000, 2, true)]
    [InlineData(7, 1000, 5000, 2, true)]
    [InlineData(7, 100, 30, 2, true)]
    [InlineData(8.75, 100, 500, 2, true)]
    [InlineData(8.75, 100, 500, 1, false)]
    [InlineData(30, 10_000, 1e9, 2, false)]
    public void Cubes_take_over_sooner_the_higher_the_glue_and_the_older_the_job(
        double glue, long whole, double left, int slots, bool takeOver)
    {
        var odds = new CubeOdds(Structured);
        odds.NoteGlue(glue, slots);

        double share = odds.CubeShare(whole * Million, 20 * Million, Promising(left * Million), slots);

        Assert.InRange(share, takeOver ? 0.9 : 0.01, takeOver ? 0.99 : 0.3);
    }

    [Theory]
    [InlineData(11, 5, true)]
    [InlineData(11, 20, false)]
    [InlineData(6, 5, false)]
    public void High_glue_buys_cubes_a_first_estimate_and_no_more(double glue, long cubes, bool isBought)
    {
        var odds = new CubeOdds(Structured);
        odds.NoteGlue(glue, slots: 2);
        odds.NoteGlue(0, slots: 2);

        Assert.Equal(isBought, odds.CubeShare(50 * Million, cubes * Million, CubeProgress.None, 2) > 0.5);
    }

    [Theory]
    [InlineData(60, true)]
    [InlineData(200, false)]
    public void Cubes_that_stay_nearly_done_lose_their_share(long cubes, bool isKept)
    {
        var odds = new CubeOdds(Structured);
        odds.NoteGlue(14, slots: 2);
        CubeProgress nearlyDone = Promising(10 * Million) with { ClosedShare = 0.95 };
        odds.CubeShare(30 * Million, 25 * Million, nearlyDone, slots: 2);

        Assert.Equal(isKept, odds.CubeShare(300 * Million, cubes * Million, nearlyDone, slots: 2) > 0.5);
    }

    [Fact]
    public void The_glue_that_a_worker_measures_moves_it_to_the_cubes()
    {
        ClauseSet clauses = StructuredClauses.KSat(new Random(1), 400, 1800);
        Pacing pacing = Pacing.Forced with { Slice = Million };
        var problem = new SearchProblem(clauses, [], 0, new EngineOptions(), pacing);
        using var worker = new SearchWorker(0, problem, new MemoryBudget(), log: null, hub: null);
        worker.Accept(new Lease(0, Epoch: 1, LeaseKind.Whole, [], Million));
        WorkerReport? report = null;
        while (report is null)
            report = worker.Step(CancellationToken.None);

        Assert.InRange(report.Glue, 9, 20);
        Assert.InRange(ShareAfter(report), 0.9, 1);
        Assert.InRange(ShareAfter(report with { Glue = 5 }), 0, 0.1);

        double ShareAfter(WorkerReport paused)
        {
            var allocation = new Allocation(Strategy.Auto, pacing);
            var slot = new WorkerSlot(worker: 0);
            slot.Grant(epoch: 1, LeaseKind.Whole, cube: null, Million, takeovers: 0);
            allocation.Charge(slot, slots: 1, paused);
            allocation.Review(CubeProgress.None, slots: 1);
            return allocation.CubeShare;
        }
    }

    [Fact]
    public void The_estimate_soon_forgets_a_costly_start()
    {
        var pace = new CubePace();
        Assert.Equal(double.PositiveInfinity, pace.TicksLeft(900, closedShare: 0));

        double left = 0;
        for (int ticks = 1000; ticks <= 4000; ticks += 100)
            left = pace.TicksLeft(ticks, closedShare: (ticks - 1000) * 1e-5);

        // The overall rate would give 129,000.
        Assert.InRange(left, 97_000, 105_000);
    }

    private static CubeProgress Promising(double ticksLeft) => new(Closed: 1, Open: 1, ClosedShare: 0.01, ticksLeft);
}
