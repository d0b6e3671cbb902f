using System.CommandLine;
using System.Diagnostics;
using System.Net;
using SatCluster.Benchmark.Running;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Interfaces.Scheduling;
using SatCluster.Grains.Scheduling;
using SatCluster.Grains.Storage;
using SatCluster.Solver.Parallelism.Sharing;
using SatCluster.Support;
using static SatCluster.Benchmark.Reports.Markdown;

namespace SatCluster.Benchmark.Figures;

/// <summary>
/// What each kind of message costs the one party that must take them all. Calls go to a real silo. The scheduler's and
/// the coordinator's work is their real code on made-up reports, at sizes that one machine cannot run.
/// </summary>
internal sealed class MessagesFigure : Figure
{
    private const int Callers = 64;

    private static readonly int[] Machines = [10, 100, 1000];
    private static readonly TimeSpan Sampling = TimeSpan.FromSeconds(1);

    private readonly Option<int> _threads;

    public MessagesFigure()
        : base("messages", "What a message costs a silo, the scheduler, a coordinator and the merge tree") =>
        _threads = Declare("--threads", "Workers on each machine", 16);

    protected override void Measure(ParseResult arguments, Workspace bench)
    {
        using (var cluster = new ServedCluster(bench, silos: 1, database: null))
        {
            void Call(int callers) => Task.WaitAll(Enumerable.Range(0, callers).Select(_ => cluster.CallAsync()));
            Table(
                ["a call from another process, with one look-up", "microseconds"],
                [
                    ["round trip", Number(Microseconds(() => Call(1)))],
                    [$"each of {Callers} at once", Number(Microseconds(() => Call(Callers)) / Callers)],
                ]);
        }

        int threads = arguments.GetValue(_threads);
        Paragraph($"One job on all machines, of {threads} workers each. Microseconds of one thread:");
        Table(
            ["machines", "scheduler, a silo's report", "coordinator, a worker's report", "merge at the tree's root"],
            Machines.Select(machines => new[]
            {
                $"{machines}",
                Number(Microseconds(Planning(machines, threads))),
                Number(CoordinatorLoad.MicrosecondsPerReport(machines * threads, Sampling)),
                Number(Microseconds(Merging(machines * threads))),
            }));
    }

    /// <summary>The mean of the second of two rounds. The first compiles the code and fills the tables.</summary>
    private static double Microseconds(Action action)
    {
        (Stopwatch clock, int calls) = (new(), 0);
        for (int round = 0; round < 2; round++)
        {
            for (clock.Restart(), calls = 0; clock.Elapsed < Sampling; calls++)
                action();
        }

        return clock.Elapsed.TotalMicroseconds / calls;
    }

    private static Action Planning(int machines, int threads)
    {
        var job = new StoredJob("job", "job", "batch", 0, new FormulaKey("", 1, 0, 0), []);
        SiloAddress AddressOf(int index) => SiloAddress.New(IPAddress.Loopback, port: index + 1, generation: 1);
        SiloReport[] silos =
        [
            .. Enumerable.Range(0, machines).Select(index => new SiloReport(AddressOf(index), 1, threads, 64L << 30)
            {
                Runs = index > 0 ? [] : [new RunReport(job.Claim, RunState.Working) { HelpersWanted = int.MaxValue }],
                Help = [new Help(job.Claim, AddressOf(0), index > 0 ? threads : threads - 1)],
            }),
        ];
        var running = new Dictionary<Claim, StoredJob> { [job.Claim] = job };
        return () => Planner.For(silos[^1], new Census(silos, running), [], _ => 0);
    }

    private static Action Merging(int workers)
    {
        const int Width = 5;
        int clauses = BatchMerger.Volume(workers / 2) / Width;
        ClauseBatch[] halves =
        [
            .. Enumerable.Range(0, 2).Select(seed =>
                new ClauseBatch(
                    0, 0, StructuredClauses.KSat(new Random(seed), 10_000, clauses, Width), new byte[clauses])),
        ];
        return () => BatchMerger.Merge(halves, BatchMerger.Volume(workers));
    }
}
