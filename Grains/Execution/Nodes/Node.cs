using System.Diagnostics;
using SatCluster.Grains.Common;
using SatCluster.Grains.Interfaces.Execution;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Interfaces.Scheduling;

namespace SatCluster.Grains.Execution.Nodes;

/// <summary>
/// One silo's part in the cluster: it reports its threads and memory to the scheduler, and passes the orders on to its
/// grains. Without orders they carry on, since the store fences off whatever they should no longer do.
/// </summary>
internal sealed class Node(NodeContext context)
{
    private static readonly TimeSpan ReadyFor = TimeSpan.FromSeconds(5);

    private readonly StoreProbe _store = new(context.Store, context.Logger);
    private long _reports;
    private long _lastOrders;
    private bool _isStarted;
    private volatile bool _isDraining;
    private volatile bool _isHalted;

    public Occupancy Occupancy => context.Occupancy;

    /// <summary>Whether the scheduler and the store have answered lately.</summary>
    public bool IsReady => !_isDraining && _store.IsAnswering
        && Volatile.Read(ref _lastOrders) is not 0 and long time && Stopwatch.GetElapsedTime(time) < ReadyFor;

    /// <inheritdoc cref="StoreProbe.Trouble"/>
    public string? StoreTrouble => _store.Trouble;

    private ISchedulerGrain Scheduler => context.Grains.GetGrain<ISchedulerGrain>(0);

    public void Start()
    {
        _isStarted = true;
        context.Watch(Task.Run(ReportAsync), "reporting");
        context.Watch(Task.Run(BeatAsync), "watching");
    }

    /// <summary>
    /// Has its jobs checkpointed and queued again, then stops for good. What is not handed over in time is recovered
    /// as after a crash.
    /// </summary>
    public async Task DrainAsync(TimeSpan patience)
    {
        if (!_isStarted)
            return;

        _isDraining = true;
        Occupancy.ReportDue.Set();
        long start = Stopwatch.GetTimestamp();
        while (Occupancy.Runs.Length + Occupancy.Help.Length > 0 && Stopwatch.GetElapsedTime(start) < patience)
        {
            Obey(new Orders([], [.. Occupancy.Runs.Select(run => run.Claim)], [], []));
            await Task.Delay(TimeSpan.FromMilliseconds(10));
        }

        _isHalted = true;
        Claim[] left = [.. Occupancy.Runs.Select(run => run.Claim).Union(Occupancy.Help.Select(help => help.Claim))];
        Obey(new Orders([], [], left, []));

        // The last word has the others take over at once.
        await Scheduler.Sync(Report()).WithinAsync(Beats.Interval);
    }

    private async Task ReportAsync()
    {
        while (!_isHalted)
        {
            try
            {
                if (await Scheduler.Sync(Report()).WithinAsync(Beats.ReplyPatience) is { } orders && !_isHalted)
                {
                    Volatile.Write(ref _lastOrders, Stopwatch.GetTimestamp());
                    Obey(orders);
                }
            }
            catch (Exception exception) when (!_isHalted)
            {
                context.Logger.Unexpected("a report to the scheduler", exception);
            }

            await Occupancy.ReportDue.WaitAsync(Beats.Interval);
        }
    }

    private SiloReport Report() => Occupancy.Complete(
        new SiloReport(context.Address, Interlocked.Increment(ref _reports), context.Pool.Size, context.Settings.Memory)
        {
            IsDraining = _isDraining,
            HasLostStore = _store.IsLost,
        });

    /// <summary>A call that overtakes a run's start is lost, and the next orders repeat it.</summary>
    private void Obey(Orders orders)
    {
        foreach (Claim claim in orders.Drop)
            CoordinatorOf(claim).Drop().Ignore();
        foreach (Claim claim in orders.Suspend)
            CoordinatorOf(claim).Suspend().Ignore();

        // Orders may have been under way when the draining began.
        GiveHelp(_isDraining ? [] : orders.Help, orders.Drop);
        foreach (Assignment job in orders.Start)
            context.Watch(StartAsync(job), "a job's start");
    }

    private void GiveHelp(Help[] ordered, Claim[] dropped)
    {
        Help[] given = Occupancy.Help;
        foreach (Help help in ordered.UnionBy(given.Select(help => help with { Workers = 0 }), help => help.Claim))
        {
            IWorkerGrain workers = context.Grains.Worker(context.Address, help.Claim);
            if (dropped.Contains(help.Claim) && !help.Home.Equals(context.Address))
            {
                workers.Close().Ignore();
            }
            else if (_isDraining || Array.Find(given, old => old.Claim == help.Claim)?.Workers != help.Workers)
            {
                Occupancy.Note(help);
                workers.Resize(help, mayLinger: !_isDraining).ContinueWith(
                    failed => Occupancy.RemoveHelp(help.Claim),
                    CancellationToken.None,
                    TaskContinuationOptions.NotOnRanToCompletion,
                    TaskScheduler.Default).Ignore();
            }
        }
    }

    /// <summary>The scheduler takes back a job that the next report lacks.</summary>
    private async Task StartAsync(Assignment job)
    {
        Occupancy.AddRun(job.Claim, job.Progress);
        if (!await CoordinatorOf(job.Claim).Start(job).WithinAsync(Timeout.InfiniteTimeSpan))
            Occupancy.RemoveRun(job.Claim, hasEnded: false);
    }

    private async Task BeatAsync()
    {
        for (; !_isHalted; await Task.Delay(Beats.Interval))
        {
            _store.Beat();

            // A backlog that a long job holds up goes back to the queue, where other silos can have it.
            RunReport[] runs = Occupancy.Prefetch == 0 ? Occupancy.Runs : [];
            int threads = context.Pool.Size - runs.Count(run => run.State == RunState.Working);
            foreach (RunReport run in runs.Where(run => run.State == RunState.Waiting).Skip(threads))
                CoordinatorOf(run.Claim).Suspend().Ignore();
        }
    }

    private ICoordinatorGrain CoordinatorOf(Claim claim) => context.Grains.Coordinator(context.Address, claim);
}
