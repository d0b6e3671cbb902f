using SatCluster.Solver.Enumeration;
using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Solver.Tests.Enumeration;

public sealed class RegionCoordinatorTests
{
    private static readonly Region Whole = Region.Cube([], []);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void No_model_is_lost_or_repeated_when_messages_are(bool isCount)
    {
        var random = new Random(11);
        int ignored = 0;
        for (int round = 0; round < 200; round++)
        {
            var sample = new EnumerationCase(random);
            var selection = new Selection(sample.Formula, sample.Options, isCount, CancellationToken.None);
            var coordinator = new RegionCoordinator(selection.Problem.Whole, sample.Options.LeaseTicks, long.MaxValue);

            List<string> models = RunUnreliably(coordinator, selection.Problem, random, ref ignored);

            Assert.Equal(sample.Models.Length, coordinator.Total << selection.FreeVariables);
            Assert.Equal(isCount ? [] : sample.Models, models.Order(StringComparer.Ordinal));
        }

        Assert.True(ignored > 100, $"Only {ignored} results were late or repeated.");
    }

    [Fact]
    public void A_lost_worker_closes_nothing_and_cannot_come_back()
    {
        var coordinator = new RegionCoordinator(Whole, leaseTicks: 100, limit: long.MaxValue);
        coordinator.Join(1);
        RegionLease first = coordinator.LeaseOf(1)!;

        coordinator.Leave(1);
        coordinator.Join(1);
        coordinator.Commit(1, first.Epoch, new RegionResult(5, []));
        coordinator.Join(2);

        Assert.False(coordinator.IsDone);
        Assert.Null(coordinator.LeaseOf(1));
        Assert.Same(Whole, coordinator.LeaseOf(2)!.Region);
    }

    [Fact]
    public void Work_is_shared_only_while_a_worker_is_idle()
    {
        var coordinator = new RegionCoordinator(Whole, leaseTicks: 100, limit: long.MaxValue);
        coordinator.Join(1);
        coordinator.Join(2);
        coordinator.Commit(1, coordinator.LeaseOf(1)!.Epoch, new RegionResult(0, [Whole]));
        Assert.True(coordinator.LeaseOf(1)!.Share);

        Region[] halves = Whole.Halves(new Variable(0));
        coordinator.Commit(1, coordinator.LeaseOf(1)!.Epoch, new RegionResult(0, halves));

        Assert.Equal((halves[0], false), (coordinator.LeaseOf(1)!.Region, coordinator.LeaseOf(1)!.Share));
        Assert.Same(halves[1], coordinator.LeaseOf(2)!.Region);
    }

    [Fact]
    public void A_message_that_is_cut_short_or_too_long_is_refused()
    {
        byte[] bytes = RegionCodec.Pack(new RegionMessage.Served(new RegionResult(7, Whole.Halves(new Variable(3)))));

        Assert.All(
            Enumerable.Range(0, bytes.Length).Select(length => bytes[..length]).Append([.. bytes, 0]),
            damaged => Assert.Throws<InvalidDataException>(() => RegionCodec.Unpack(damaged)));
    }

    private static T Carried<T>(T message)
        where T : RegionMessage => (T)RegionCodec.Unpack(RegionCodec.Pack(message));

    /// <summary>Leases and results are delivered in any order, any number of times, and workers are replaced.</summary>
    private static List<string> RunUnreliably(
        RegionCoordinator coordinator, EnumerationProblem problem, Random random, ref int ignored)
    {
        problem = PackedProblem.Unpack(PackedProblem.Pack(problem, CancellationToken.None), CancellationToken.None);
        using var site = new RegionSite(problem, memoryLimit: 1 << 26, CancellationToken.None);
        int[] workers = [0, 1, 2, 3];
        Array.ForEach(workers, coordinator.Join);
        List<(int Worker, RegionLease Lease, RegionResult? Result)> inFlight = [];
        List<string> models = [];
        while (!coordinator.IsDone)
        {
            ref int chosen = ref workers[random.Next(workers.Length)];
            if (random.Next(40) == 0)
            {
                coordinator.Leave(chosen);
                coordinator.Join(chosen += workers.Length);
            }

            if (random.Next(3) == 0 && coordinator.LeaseOf(chosen) is { } current)
                inFlight.Add((chosen, current, null));
            if (inFlight.Count == 0)
                continue;

            int at = random.Next(inFlight.Count);
            (int worker, RegionLease lease, RegionResult? result) = inFlight[at];
            if (random.Next(6) > 0)
                inFlight.RemoveAt(at);
            if (random.Next(6) == 0)
                continue;

            if (result is null)
            {
                RegionLease received = Carried(new RegionMessage.Serve(1, worker, lease)).Lease;
                var served = new RegionMessage.Served(site.Serve(worker, received, CancellationToken.None));
                inFlight.Add((worker, lease, Carried(served).Result));
                continue;
            }

            ignored += coordinator.LeaseOf(worker) == lease ? 0 : 1;
            ModelBatch committed = coordinator.Commit(worker, lease.Epoch, result);
            models.AddRange(EnumerationCase.Digits(committed, problem.Shown.Length));
        }

        return models;
    }
}
