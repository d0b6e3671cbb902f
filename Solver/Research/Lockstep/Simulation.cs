using SatCluster.Solver.Parallelism.Coordinating;
using SatCluster.Solver.Parallelism.Hosting;
using SatCluster.Solver.Parallelism.Protocol;
using SatCluster.Solver.Parallelism.Sharing;

namespace SatCluster.Solver.Research.Lockstep;

/// <summary>
/// One search on simulated machines: their time, their network, and the store that fences their runs.
/// </summary>
internal sealed class Simulation
{
    public const int MostWorkers = 256;

    /// <summary>About 85 microseconds, a call between two silos on one machine.</summary>
    public const long StandardLatency = 6_000;

    private const int BeatsOfPatience = 8;

    // A report is a thousandth of a slice: about 14 microseconds.
    private const int ReportsPerSlice = 1000;

    private readonly List<SimulatedWorker> _workers = [];
    private readonly List<ClauseBatch> _shared = [];
    private SimulatedRun _latest;
    private byte[] _checkpoint;

    /// <param name="search">What to run.</param>
    /// <param name="latency">Of every message.</param>
    /// <param name="networkFor">Makes the network, given the silence after which a worker is given up.</param>
    public Simulation(Search search, long latency, Func<long, Network> networkFor)
    {
        Search = search;
        Beat = (search.Problem.Pacing.LongestLease / 4) + (2 * latency);
        Network = networkFor(Patience);
        _latest = new SimulatedRun(this, (Coordinator)search.Coordinator);
        _checkpoint = search.Coordinator.Save();
        search.Site.Hub?.Courier = _shared.Add;
    }

    public Search Search { get; }

    public SimulatedTime Time { get; } = new();

    public Network Network { get; }

    /// <summary>The time between two signs of life.</summary>
    public long Beat { get; }

    public long Patience => BeatsOfPatience * Beat;

    /// <summary>What a coordinator spends on a report. It takes one at a time.</summary>
    public long TicksPerReport => Search.Problem.Pacing.Slice / ReportsPerSlice;

    /// <summary>
    /// Runs until the latest coordinator has decided, the site has stopped, or the time has passed the limit.
    /// </summary>
    public void Run(long limit)
    {
        try
        {
            _latest.Start();
            while (!Search.Site.Stopped.IsCancellationRequested && Time.Now <= limit)
            {
                if (!Time.Advance())
                    throw new InvalidOperationException("The search hangs: no work and no message is under way.");
            }
        }
        finally
        {
            _workers.ForEach(worker => worker.Die());
        }
    }

    public void Send<T>(T message, Action<T> deliver) => Network.Send(Time, message, deliver);

    public SimulatedWorker StartWorker(Action<WorkerReport> coordinator)
    {
        HostedWorker? host = _workers.Count == 0 ? Search.First : Search.Site.Open(_workers.Count);
        _workers.Add(new SimulatedWorker(this, host ?? throw Search.Site.Memory.Overrun(), coordinator));
        return _workers[^1];
    }

    /// <summary>The batches that the latest step has offered.</summary>
    public ClauseBatch[] TakeShared()
    {
        ClauseBatch[] batches = [.. _shared];
        _shared.Clear();
        return batches;
    }

    public void Share(ClauseBatch batch) => Send(batch, Search.Site.Hub!.Release);

    public bool TryCheckpoint(SimulatedRun run)
    {
        if (run == _latest)
            _checkpoint = run.Coordinator.Save();
        return run == _latest;
    }

    public bool TryConclude(SimulatedRun run)
    {
        if (run == _latest)
            Search.Site.Stop();
        return run == _latest;
    }

    /// <summary>Starts a successor from the last checkpoint, unless the run has one.</summary>
    public void Supersede(SimulatedRun run)
    {
        if (run != _latest)
            return;

        _latest = new SimulatedRun(this, run.Coordinator.Successor(_checkpoint));
        Search.Coordinator = _latest.Coordinator;
        _latest.Start();
    }
}
