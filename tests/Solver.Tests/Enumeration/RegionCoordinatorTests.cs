using SatCluster.Solver.Enumeration;
using SatCluster.Solver.Enumeration.Regions;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;
using SatCluster.Solver.Parallelism.Protocol;

namespace SatCluster.Solver.Tests.Enumeration;

public sealed class RegionCoordinatorTests
{
    private static readonly Region Whole = Region.Cube([], []);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void No_model_is_lost_or_repeated_when_messages_are_or_the_coordinator_dies(bool isCount)
    {
        var random = new Random(11);
        (int ignored, int deaths) = (0, 0);
        for (int round = 0; round < 200; round++)
        {
            var sample = new EnumerationCase(random);
            var selection =
                new Selection(sample.Formula, sample.Options.Assumptions, sample.Options.Projection, isCount, default);
            List<string> models = [];
            RegionCoordinator coordinator;
            byte[]? checkpoint = null;
            do
            {
                coordinator = new RegionCoordinator(
                    selection.Problem.Whole,
                    sample.Options.CubeTicks!.Value,
                    long.MaxValue,
                    batch => models.AddRange(new ListedModels(selection.Numbers, batch).Digits()));
                if (checkpoint is not null)
                    coordinator.Restore(checkpoint);
                ignored += RunUnreliably(coordinator, selection.Problem, random);
                checkpoint = coordinator.Save();
                deaths += coordinator.IsDecided ? 0 : 1;
            }
            while (!coordinator.IsDecided);

            Assert.Equal(sample.Models.Length, coordinator.Total << selection.FreeVariables);
            Assert.Equal(isCount ? [] : sample.Models, models.Order(StringComparer.Ordinal));
            Assert.Equal(models.Count, coordinator.Listed);
        }

        Assert.True(ignored > 100 && deaths > 50, $"Only {ignored} results were late, in {deaths} deaths.");
    }

    [Fact]
    public void A_lost_worker_closes_nothing_and_cannot_come_back()
    {
        RegionCoordinator coordinator = NewCoordinator();
        Lease first = Assert.Single(coordinator.Handle(WorkerReport.Joined(1)));

        Assert.Empty(coordinator.Handle(WorkerReport.Left(1)));
        Assert.Empty(coordinator.Handle(WorkerReport.Joined(1)));
        Assert.Empty(coordinator.Handle(Report(first, new RegionResult(5, []))));
        Lease second = Assert.Single(coordinator.Handle(WorkerReport.Joined(2)));

        Assert.False(coordinator.IsDecided);
        Assert.True(Whole.IsSameAs(RegionLease.Of(second).Region));
    }

    [Fact]
    public void Work_is_shared_only_while_a_worker_is_idle()
    {
        RegionCoordinator coordinator = NewCoordinator();
        Lease lease = coordinator.Handle(WorkerReport.Joined(1))[0];
        coordinator.Handle(WorkerReport.Joined(2));
        lease = Assert.Single(coordinator.Handle(Report(lease, new RegionResult(0, [Whole]))));
        Assert.True(RegionLease.Of(lease).Share);

        Region[] halves = Whole.Halves(new Variable(0));
        List<Lease> both = coordinator.Handle(Report(lease, new RegionResult(0, halves)));

        Assert.Equal([(1, halves[0].Path[0]), (2, halves[1].Path[0])], both.Select(one => (one.Worker, one.Cube[0])));
        Assert.DoesNotContain(both, one => RegionLease.Of(one).Share);
    }

    [Fact]
    public void A_checkpoint_that_is_cut_short_or_too_long_is_refused()
    {
        RegionCoordinator coordinator = NewCoordinator();
        Lease lease = coordinator.Handle(WorkerReport.Joined(1))[0];
        coordinator.Handle(Report(lease, new RegionResult(7, Whole.Halves(new Variable(3))) { Factor = 3 }));
        byte[] bytes = coordinator.Save();

        Assert.All(
            Enumerable.Range(0, bytes.Length).Select(length => bytes[..length]).Append([.. bytes, 0]),
            damaged => Assert.Throws<InvalidDataException>(() => NewCoordinator().Restore(damaged)));
    }

    private static RegionCoordinator NewCoordinator() => new(Whole, leaseTicks: 100, limit: long.MaxValue, _ => { });

    private static WorkerReport Report(Lease lease, RegionResult result) =>
        WorkerReport.Paused(lease, 0, 0, []) with { Payload = result.Pack() };

    /// <summary>
    /// Leases and reports are delivered in any order, any number of times, and workers are replaced. It may stop at any
    /// time, and returns how many reports were late or repeated.
    /// </summary>
    private static int RunUnreliably(RegionCoordinator coordinator, EnumerationProblem problem, Random random)
    {
        var engines = new RegionEngines(problem, new MemoryBudget(1 << 26));
        List<RegionWorker> workers = [.. Enumerable.Range(0, 4).Select(id => new RegionWorker(id, engines))];
        int[] alive = [0, 1, 2, 3];
        Dictionary<int, Lease> leases = [];
        Dictionary<int, WorkerReport> reports = [];
        List<WorkerReport> inFlight = [];
        HashSet<long> answered = [];
        int ignored = 0;
        Array.ForEach(alive, id => Send(WorkerReport.Joined(id)));
        while (!coordinator.IsDecided && random.Next(150) > 0)
        {
            ref int id = ref alive[random.Next(alive.Length)];
            if (random.Next(40) == 0)
            {
                Send(WorkerReport.Left(id));
                workers.Add(new RegionWorker(id = workers.Count, engines));
                Send(WorkerReport.Joined(id));
            }

            if (leases.TryGetValue(id, out Lease? lease))
                workers[id].Accept(lease);
            if (workers[id].Step(default) is { } served)
                reports[id] = served;
            if (random.Next(3) == 0 && reports.TryGetValue(id, out WorkerReport? latest))
                inFlight.Add(latest);
            if (inFlight.Count == 0)
                continue;

            int at = random.Next(inFlight.Count);
            WorkerReport report = inFlight[at];
            if (random.Next(6) > 0)
                inFlight.RemoveAt(at);
            if (random.Next(6) == 0)
                continue;

            ignored += answered.Add(report.Epoch) && alive.Contains(report.Worker) ? 0 : 1;
            Send(report);
        }

        workers.ForEach(worker => worker.Dispose());
        return ignored;

        void Send(WorkerReport report) => coordinator.Handle(report).ForEach(lease => leases[lease.Worker] = lease);
    }
}
