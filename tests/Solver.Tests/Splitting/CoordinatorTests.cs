using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Proofs;
using SatCluster.Solver.Splitting;
using static SatCluster.Support.RandomClauses;

namespace SatCluster.Solver.Tests.Splitting;

public sealed class CoordinatorTests
{
    [Theory]
    [InlineData(Strategy.Auto, 1, 1)]
    [InlineData(Strategy.Auto, 2, 1)]
    [InlineData(Strategy.Auto, 7, 4)]
    [InlineData(Strategy.Portfolio, 3, 3)]
    [InlineData(Strategy.Cubes, 3, 0)]
    public void The_strategy_decides_how_many_search_the_whole_formula(Strategy strategy, int workers, int onWhole)
    {
        Coordinator coordinator = Create(strategy);

        Lease[] leases =
            [.. Enumerable.Range(0, workers).SelectMany(id => coordinator.Handle(WorkerReport.Joined(id)))];

        Assert.Equal(onWhole, leases.Count(lease => lease.Kind == LeaseKind.Whole));
        Assert.Equal(onWhole < workers ? 1 : 0, leases.Count(lease => lease.Kind == LeaseKind.Split));
    }

    [Fact]
    public void A_split_leases_both_halves_and_its_repetition_changes_nothing()
    {
        Coordinator coordinator = Create(Strategy.Cubes);
        Lease root = coordinator.Handle(WorkerReport.Joined(0)).Single();
        coordinator.Handle(WorkerReport.Joined(1));
        WorkerReport split = WorkerReport.Split(root, 0, ToLiteral(5));

        Assert.Equal([[ToLiteral(5)], [ToLiteral(-5)]], coordinator.Handle(split).Select(lease => lease.Cube));
        Assert.Empty(coordinator.Handle(split));
        Assert.Equal(2, coordinator.OpenCubes);
    }

    [Fact]
    public void A_lost_workers_cube_is_leased_again_and_its_late_report_is_ignored()
    {
        (Coordinator coordinator, Lease first, Lease second) = SplitBetweenTwo();

        coordinator.Handle(WorkerReport.Left(second.Worker));
        Assert.Empty(coordinator.Handle(Refuted(second, 1)));
        Lease again = coordinator.Handle(Refuted(first, -1)).Single();

        Assert.Equal((1, false), (coordinator.ClosedCubes, coordinator.IsDecided));
        Assert.Equal(second.Cube, again.Cube);
        Assert.True(again.Epoch > second.Epoch);
    }

    [Fact]
    public void A_worker_whose_leaving_overtakes_its_joining_gets_no_lease()
    {
        Coordinator coordinator = Create(Strategy.Cubes);

        coordinator.Handle(WorkerReport.Left(3));

        Assert.Empty(coordinator.Handle(WorkerReport.Joined(3)));
    }

    [Fact]
    public void A_worker_is_taken_off_a_cube_that_another_has_closed()
    {
        (Coordinator coordinator, Lease first, Lease second) = SplitBetweenTwo();
        coordinator.Handle(WorkerReport.Joined(2));
        List<Lease> quarters = coordinator.Handle(WorkerReport.Split(first, 0, ToLiteral(2)));

        Lease recalled = coordinator.Handle(Refuted(quarters[0], -1)).Single();

        Assert.Equal((quarters[1].Worker, LeaseKind.Idle), (recalled.Worker, recalled.Kind));
        coordinator.Handle(Refuted(second, 1));
        Assert.Equal((Verdict.Unsatisfiable, 3), (coordinator.Answer.Verdict, coordinator.ClosedCubes));
    }

    [Fact]
    public void A_cube_worker_takes_over_the_whole_formula_when_nobody_else_has_it()
    {
        Coordinator coordinator = Create(Strategy.Auto);
        coordinator.Handle(WorkerReport.Joined(0));
        coordinator.Handle(WorkerReport.Joined(1));

        Lease lease = coordinator.Handle(WorkerReport.Left(0)).Single();

        Assert.Equal((1, LeaseKind.Whole), (lease.Worker, lease.Kind));
    }

    [Fact]
    public void A_clause_that_does_not_refute_the_cube_is_a_fault_and_closes_nothing()
    {
        (Coordinator coordinator, Lease first, _) = SplitBetweenTwo();

        Assert.Throws<InvalidOperationException>(() => coordinator.Handle(Refuted(first, -1, 7)));
        Assert.Equal(0, coordinator.ClosedCubes);
    }

    private static Coordinator Create(Strategy strategy) => new(strategy, Pacing.Forced, [], log: null);

    private static (Coordinator Coordinator, Lease First, Lease Second) SplitBetweenTwo()
    {
        Coordinator coordinator = Create(Strategy.Cubes);
        Lease root = coordinator.Handle(WorkerReport.Joined(0)).Single();
        coordinator.Handle(WorkerReport.Joined(1));
        List<Lease> halves = coordinator.Handle(WorkerReport.Split(root, 0, ToLiteral(1)));
        return (coordinator, halves[0], halves[1]);
    }

    private static WorkerReport Refuted(Lease lease, params int[] clause) =>
        WorkerReport.Answered(lease, 0, Answer.Unsatisfiable(new ProvenClause([.. clause.Select(ToLiteral)])));
}
