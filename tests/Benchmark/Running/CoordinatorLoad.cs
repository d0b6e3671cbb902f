using System.Diagnostics;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Parallelism.Coordinating;
using SatCluster.Solver.Parallelism.Cubes;
using SatCluster.Solver.Parallelism.Protocol;
using SatCluster.Solver.Proofs;

namespace SatCluster.Benchmark.Running;

/// <summary>
/// A real coordinator under made-up reports. Each goes a few splits down from its cube, and once there are cubes to
/// spare, closes them. Its first refutation does without one of the cube's decisions, so it may apply anywhere.
/// </summary>
internal sealed class CoordinatorLoad
{
    private const int SplitsPerReport = 4;
    private const int ReportsPerWorker = 4;
    private const int Variables = 1000;

    private readonly Coordinator _coordinator =
        new(Strategy.Cubes, Pacing.For(new ClauseSetBuilder().Build(0)), [], log: null);

    private readonly Random _random = new(1);
    private readonly Queue<Lease> _leases = new();
    private readonly HashSet<long> _epochs = [];

    private CoordinatorLoad(int workers)
    {
        for (int worker = 0; worker < workers; worker++)
            Handle(WorkerReport.Joined(worker));
        while (_coordinator.Progress.Open < SplitsPerReport * workers)
            Handle(NextReport(closes: false));
    }

    /// <summary>The mean of the second of two rounds. The first compiles the code.</summary>
    public static double MicrosecondsPerReport(int workers, TimeSpan sampling)
    {
        (TimeSpan spent, int reports) = (default, 0);
        for (int round = 0; round < 2; round++)
        {
            for ((spent, reports) = (default, 0); spent < sampling; reports += ReportsPerWorker * workers)
            {
                var load = new CoordinatorLoad(workers);
                for (int report = 0; report < ReportsPerWorker * workers; report++)
                    spent += load.Handle(load.NextReport(closes: true));
            }
        }

        return spent.TotalMicroseconds / reports;
    }

    private WorkerReport NextReport(bool closes)
    {
        Lease lease = _leases.Dequeue();
        List<Literal> negated = [.. lease.Cube.Select(literal => ~literal)];
        var path = new PathStep[SplitsPerReport];
        for (int step = 0; step < path.Length; step++)
        {
            Literal decision;
            do
            {
                decision = new Variable(_random.Next(Variables)).Positive;
            }
            while (negated.Contains(decision) || negated.Contains(~decision));

            List<Literal> clause = [.. negated, decision];
            if (closes && step == 0)
                clause.RemoveAt(_random.Next(negated.Count));
            path[step] = new PathStep(decision, 0.5f, closes ? new ProvenClause([.. clause]) : null);
            negated.Add(~decision);
        }

        return WorkerReport.Paused(lease, lease.Ticks, cubes: 1, path);
    }

    private TimeSpan Handle(WorkerReport report)
    {
        long start = Stopwatch.GetTimestamp();
        List<Lease> leases = _coordinator.Handle(report);
        TimeSpan spent = Stopwatch.GetElapsedTime(start);

        // A recall may repeat a lease that is in the queue.
        foreach (Lease lease in leases.Where(lease => lease.Kind == LeaseKind.Cube && _epochs.Add(lease.Epoch)))
            _leases.Enqueue(lease);
        return spent;
    }
}
