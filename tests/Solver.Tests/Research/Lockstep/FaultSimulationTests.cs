using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Parallelism.Protocol;
using SatCluster.Solver.Research.Lockstep;
using SatCluster.Support;

namespace SatCluster.Solver.Tests.Research.Lockstep;

public sealed class FaultSimulationTests
{
    private const long TicksOfAHang = 100_000_000;

    [Theory]
    [InlineData(Strategy.Auto)]
    [InlineData(Strategy.Cubes)]
    [InlineData(Strategy.Portfolio)]
    public void Lost_late_and_repeated_messages_and_dead_parties_never_change_the_answer(Strategy strategy)
    {
        long cubes = 0, importedUnits = 0;
        HashSet<SimulatedFault> faults = [];
        for (int seed = 0; seed < 500; seed++)
        {
            var job = new SeededJob(seed, strategy);
            SolveResult result = SatSolver.Solve(
                job.Formula, Faulty(job) with { Network = patience => new Watched(patience, seed, faults) });

            Assert.Null(job.FindFault(result));
            cubes += result.Cubes;
            importedUnits += result.Statistics.ImportedUnits;
        }

        Assert.Equal(strategy != Strategy.Portfolio, cubes > 0);
        Assert.True(importedUnits > 0);
        Assert.Equal(Enum.GetValues<SimulatedFault>(), faults.Order());
    }

    [Fact]
    public void A_schedule_replays_from_its_seed_and_another_seed_gives_another()
    {
        var job = new SeededJob(7, Strategy.Cubes);
        Formula formula = new(StructuredClauses.KSat(new Random(1), 40, 220));
        (long?, long) Run(int seed)
        {
            SolveResult result = SatSolver.Solve(
                formula, Faulty(job) with { Workers = 4, Assumptions = [], Preprocess = false, FaultSeed = seed });
            return (result.Makespan, result.Ticks);
        }

        Assert.Equal(Run(1), Run(1));
        Assert.NotEqual(Run(1), Run(2));
    }

    [Fact]
    public void The_schedules_catch_a_coordinator_that_does_not_check_epochs()
    {
        int caught = Enumerable.Range(0, 40).Count(seed =>
        {
            var job = new SeededJob(seed, Strategy.Cubes);
            SolveOptions options = Faulty(job) with { Network = patience => new EpochForger(patience, seed) };
            void Check() => Assert.Null(job.FindFault(SatSolver.Solve(job.Formula, options)));
            return Record.Exception(Check) is not null;
        });

        Assert.InRange(caught, 5, 40);
    }

    private static SolveOptions Faulty(SeededJob job) =>
        job.Options with { Deterministic = true, Latency = 50, MaxTicks = TicksOfAHang };

    private sealed class Watched(long patience, int seed, HashSet<SimulatedFault> seen)
        : FaultyNetwork(50, patience, seed)
    {
        public override SimulatedFault NextFault()
        {
            SimulatedFault fault = base.NextFault();
            seen.Add(fault);
            return fault;
        }
    }

    /// <summary>
    /// Every report arrives with its worker's latest epoch, so the coordinator's check passes them all.
    /// </summary>
    private sealed class EpochForger(long patience, int seed) : FaultyNetwork(50, patience, seed)
    {
        private readonly Dictionary<int, long> _latest = [];

        public override void Send<T>(SimulatedTime time, T message, Action<T> deliver)
        {
            if (message is Lease lease)
                _latest[lease.Worker] = lease.Epoch;
            base.Send(time, message, arrived => deliver(arrived is WorkerReport report
                ? (T)(object)(report with { Epoch = _latest.GetValueOrDefault(report.Worker) })
                : arrived));
        }
    }
}
