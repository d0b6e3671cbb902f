using SatCluster.Solver.Engines;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Parallelism.Coordinating;
using SatCluster.Solver.Parallelism.Cubes;
using SatCluster.Solver.Parallelism.Protocol;
using SatCluster.Solver.Proofs;
using static SatCluster.Solver.Formulas.Clauses.Literal;

namespace SatCluster.Solver.Tests.Parallelism.Coordinating;

public sealed class CoordinatorTests
{
    [Theory]
    [InlineData(Strategy.Portfolio, new[] { 1, 1, 1 })]
    [InlineData(Strategy.Cubes, new[] { 2 })]
    public void A_fixed_strategy_leases_only_its_own_kind_of_work(Strategy strategy, int[] kinds)
    {
        Coordinator coordinator = Create(strategy);

        IEnumerable<Lease> leases =
            Enumerable.Range(0, 3).SelectMany(id => coordinator.Handle(WorkerReport.Joined(id)));

        Assert.Equal(kinds, leases.Where(lease => !lease.IsRecall).Select(lease => (int)lease.Kind));
    }

    [Fact]
    public void A_worker_with_no_cube_has_another_recalled_once()
    {
        Coordinator coordinator = Create(Strategy.Cubes);
        Lease root = coordinator.Handle(WorkerReport.Joined(0)).Single();

        Lease recall = coordinator.Handle(WorkerReport.Joined(1)).Single();

        Assert.True(recall.IsRecall && recall.Supersedes(root) && !root.Supersedes(recall));
        Assert.Equal((root.Worker, root.Epoch), (recall.Worker, recall.Epoch));
        Assert.Empty(coordinator.Handle(WorkerReport.Joined(2)));
    }

    [Fact]
    public void A_paused_worker_goes_on_where_it_stood_and_another_takes_the_largest_cube()
    {
        Coordinator coordinator = Create(Strategy.Cubes);
        Lease root = coordinator.Handle(WorkerReport.Joined(0)).Single();
        coordinator.Handle(WorkerReport.Joined(1));
        WorkerReport pause = Paused(root, Open(5), Open(6), Beside(-7, -5, -7));

        Assert.Equal([Literals(5, 6, -7), Literals(-5)], coordinator.Handle(pause).Select(lease => lease.Cube));
        Assert.Empty(coordinator.Handle(pause));
        Assert.Equal((3, 0.125), (coordinator.Progress.Open, coordinator.Progress.ClosedShare));
    }

    [Fact]
    public void A_lost_workers_cube_is_leased_again_and_its_late_report_is_ignored()
    {
        (Coordinator coordinator, Lease first, Lease second) = SplitBetweenTwo();

        coordinator.Handle(WorkerReport.Left(second.Worker));
        Assert.Empty(coordinator.Handle(Refuted(second, 1)));
        Lease again = coordinator.Handle(Refuted(first, -1)).Single();

        Assert.Equal((1, false), (coordinator.Progress.Closed, coordinator.IsDecided));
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
        List<Lease> quarters = coordinator.Handle(Paused(first, Open(2)));

        List<Lease> leases = coordinator.Handle(Refuted(quarters[0], -1));

        Assert.Contains(leases, lease => (lease.Worker, lease.Kind) == (quarters[1].Worker, LeaseKind.Idle));
        coordinator.Handle(Refuted(second, 1));
        Assert.Equal((Verdict.Unsatisfiable, 1), (coordinator.Answer.Verdict, coordinator.Progress.ClosedShare));
    }

    [Theory]
    [InlineData(1, 1e-9f, 0.01, 0.1)]
    [InlineData(1, 0.01f, 0.7, 0.98)]
    [InlineData(8, 1e-9f, 0.01, 0.1)]
    [InlineData(8, 0.01f, 0.7, 0.98)]
    public void Auto_gives_cubes_most_of_the_effort_only_if_they_promise_an_end(
        int workers, float closedByEachLease, double least, double most)
    {
        Coordinator coordinator = Create(Strategy.Auto);
        Dictionary<int, Lease> held = [];
        long spent = 0, onCubes = 0;
        int variable = 0;
        for (int worker = 0; worker < workers; worker++)
            Send(WorkerReport.Joined(worker));

        for (int turn = 0; turn < 2000; turn++)
        {
            if (!held.Remove(turn % workers, out Lease? lease))
                continue;

            long ticks = Math.Max(lease.Ticks, 1);
            spent += ticks;
            onCubes += lease.Kind == LeaseKind.Cube ? ticks : 0;
            variable += 2;
            PathStep closing = Beside(variable, variable) with { Share = 1 - closedByEachLease };
            PathStep[] path = lease.Kind == LeaseKind.Whole ? [] : [closing, Open(variable + 1) with { Share = 0.99f }];
            Send(WorkerReport.Paused(lease, ticks, path.Length, path));
        }

        Assert.InRange((double)onCubes / spent, least, most);

        void Send(WorkerReport report) => coordinator.Handle(report).ForEach(lease => held[lease.Worker] = lease);
    }

    [Fact]
    public void A_clause_that_does_not_refute_the_cube_is_a_fault_and_closes_nothing()
    {
        (Coordinator coordinator, Lease first, _) = SplitBetweenTwo();

        Assert.Throws<InvalidOperationException>(() => coordinator.Handle(Refuted(first, -1, 7)));
        Assert.Equal(0, coordinator.Progress.ClosedShare);
    }

    [Fact]
    public void A_checkpoint_keeps_the_closed_cubes_and_offers_those_that_were_leased()
    {
        (Coordinator before, Lease first, Lease second) = SplitBetweenTwo();
        before.Handle(Refuted(first, -1));
        Coordinator after = Create(Strategy.Cubes);

        after.Restore(before.Save());
        Lease lease = after.Handle(WorkerReport.Joined(7)).Single();

        Assert.Equal(before.Progress, after.Progress);
        Assert.Equal(second.Cube, lease.Cube);
        after.Handle(Refuted(lease, 1));
        Assert.Equal(Verdict.Unsatisfiable, after.Answer.Verdict);
    }

    [Fact]
    public void A_checkpoint_that_is_cut_short_or_of_a_later_version_is_refused()
    {
        byte[] checkpoint = SplitBetweenTwo().Coordinator.Save();

        Assert.Throws<InvalidDataException>(() => Create(Strategy.Cubes).Restore(checkpoint[..^1]));
        Assert.Throws<InvalidDataException>(() => Create(Strategy.Cubes).Restore([2, .. checkpoint[1..]]));
    }

    private static Coordinator Create(Strategy strategy) => new(strategy, Pacing.Forced, [], log: null);

    private static (Coordinator Coordinator, Lease First, Lease Second) SplitBetweenTwo()
    {
        Coordinator coordinator = Create(Strategy.Cubes);
        Lease root = coordinator.Handle(WorkerReport.Joined(0)).Single();
        coordinator.Handle(WorkerReport.Joined(1));
        List<Lease> halves = coordinator.Handle(Paused(root, Open(1)));
        return (coordinator, halves[0], halves[1]);
    }

    private static Literal[] Literals(params int[] literals) => Array.ConvertAll(literals, FromNumber);

    private static PathStep Open(int decision) => new(FromNumber(decision), 0.5f);

    private static PathStep Beside(int decision, params int[] refutation) =>
        Open(decision) with { Sibling = new ProvenClause(Literals(refutation)) };

    private static WorkerReport Paused(Lease lease, params PathStep[] path) => WorkerReport.Paused(lease, 0, 0, path);

    private static WorkerReport Refuted(Lease lease, params int[] clause) =>
        WorkerReport.Answered(lease, 0, 1, Answer.Unsatisfiable(new ProvenClause(Literals(clause))));
}
