using System.Diagnostics;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Interfaces.Scheduling;
using SatCluster.Grains.Runs;
using SatCluster.Grains.Searches;
using SatCluster.Grains.Storage;

namespace SatCluster.Grains.Nodes;

/// <summary>
/// One silo's part in the cluster: it tells the scheduler what it does, and does what it is told. Without orders it
/// carries on, since the store fences off whatever it should no longer do.
/// </summary>
internal sealed class Node(NodeContext context, IGrainFactory grains) : IDisposable
{
    private static readonly TimeSpan ReadyFor = TimeSpan.FromSeconds(5);

    private readonly Dictionary<Claim, JobRun> _runs = [];
    private readonly Dictionary<Claim, RemoteOutpost> _outposts = [];
    private readonly List<string> _ended = [];
    private readonly Appetite _appetite = new();
    private readonly StoreProbe _store = new(context.Store);
    private readonly Finisher _finisher = new(context.Store);
    private readonly CancellationTokenSource _halt = new();
    private long _reports;
    private long _lastOrders;
    private volatile bool _isDraining;

    /// <summary>Whether the scheduler and the store have answered lately. Any thread may ask.</summary>
    public bool IsReady => !_isDraining && _store.IsAnswering
        && Volatile.Read(ref _lastOrders) is not 0 and long time && Stopwatch.GetElapsedTime(time) < ReadyFor;

    public void Start()
    {
        context.Watch(ReportAsync(_halt.Token), "reporting");
        context.Watch(BeatAsync(_halt.Token), "watching");
    }

    public JobRun? FindRun(Claim claim) => _runs.GetValueOrDefault(claim);

    public HomeSearch? FindSearch(Claim claim) => FindRun(claim)?.Search;

    public Outpost? FindOutpost(Claim claim) =>
        FindSearch(claim)?.Outpost ?? _outposts.GetValueOrDefault(claim)?.Outpost;

    /// <summary>
    /// Checkpoints its jobs and queues them again, then stops for good. Any thread may call this. What is not handed
    /// over in time is recovered as after a crash.
    /// </summary>
    public Task DrainAsync(TimeSpan patience) =>
        context.Turns is null ? Task.CompletedTask : context.Post(() => HandOverAsync(patience)).Unwrap();

    /// <summary>Brings the silo's metrics up to date with the work under way.</summary>
    public void Measure()
    {
        foreach (JobRun run in _runs.Values)
            run.Measure();
        foreach (RemoteOutpost outpost in _outposts.Values)
            outpost.Measure();
        context.Metrics.OpenCubes = _runs.Values.Sum(run => run.Search?.Cubes.Open ?? 0);
    }

    public void Dispose() => _halt.Dispose();

    private async Task HandOverAsync(TimeSpan patience)
    {
        _isDraining = true;
        context.ReportDue.Set();
        long start = Stopwatch.GetTimestamp();
        while (_runs.Count + _outposts.Count > 0 && Stopwatch.GetElapsedTime(start) < patience)
        {
            Obey(new Orders([], [.. _runs.Keys], [], []));
            await Task.Delay(TimeSpan.FromMilliseconds(10));
        }

        Obey(new Orders([], [], [.. _runs.Keys, .. _outposts.Keys], []));
        await _halt.CancelAsync();

        // The last word has the others take over at once.
        await grains.GetGrain<ISchedulerGrain>(0).Sync(Report()).WithinAsync(Beats.Interval);
    }

    private async Task ReportAsync(CancellationToken halt)
    {
        ISchedulerGrain scheduler = grains.GetGrain<ISchedulerGrain>(0);
        while (!halt.IsCancellationRequested)
        {
            try
            {
                if (await scheduler.Sync(Report()).WithinAsync(Beats.ReplyPatience) is { } orders)
                {
                    Volatile.Write(ref _lastOrders, Stopwatch.GetTimestamp());
                    Obey(orders);
                }
            }
            catch (Exception exception)
            {
                context.Logger.Unexpected("a report to the scheduler", exception);
            }

            await context.ReportDue.WaitAsync(Beats.Interval);
        }
    }

    private SiloReport Report()
    {
        var report = new SiloReport(context.Address, ++_reports, context.Pool.Size, context.Memory)
        {
            Runs = [.. _runs.Values.Select(run => run.Report())],
            Help = [.. AllHelp().Where(help => help.Workers > 0)],
            Appetite = _appetite.Jobs,
            IsDraining = _isDraining,
            Ended = [.. _ended],
            HasLostStore = _store.IsLost,
            HasWorkForOthers = context.HasWorkForOthers,
        };
        _ended.Clear();
        context.HasWorkForOthers = false;
        return report;
    }

    private IEnumerable<Help> AllHelp() => _runs
        .Select(run => new Help(run.Key, context.Address, run.Value.Search?.Outpost.Helpers ?? 0))
        .Concat(_outposts.Select(outpost => new Help(outpost.Key, outpost.Value.Home, outpost.Value.Helpers)));

    private void Obey(Orders orders)
    {
        foreach (Claim claim in orders.Drop)
        {
            _runs.GetValueOrDefault(claim)?.Drop();
            _outposts.GetValueOrDefault(claim)?.Close();
        }

        foreach (Claim claim in orders.Suspend)
            _runs.GetValueOrDefault(claim)?.Suspend();

        // Orders may have been under way when the draining began.
        GiveHelp(_isDraining ? [] : orders.Help);
        foreach (Assignment job in _halt.IsCancellationRequested ? [] : orders.Start)
            context.Watch(RunAsync(job), "a job's run");
    }

    private void GiveHelp(Help[] help)
    {
        foreach (Help remote in help.Where(help => !help.Home.Equals(context.Address)))
        {
            if (!_outposts.ContainsKey(remote.Claim))
                context.Watch(HelpAsync(remote), "helping a job");
        }

        int WorkersFor(Claim claim) => Array.Find(help, help => help.Claim == claim)?.Workers ?? 0;
        foreach ((Claim claim, JobRun run) in _runs)
            run.Search?.Outpost.Resize(WorkersFor(claim));
        foreach ((Claim claim, RemoteOutpost outpost) in _outposts)
            outpost.Resize(WorkersFor(claim), mayLinger: !_isDraining);
    }

    private async Task RunAsync(Assignment job)
    {
        using JobRun run = _runs[job.Claim] = new JobRun(job, context);
        try
        {
            Ending? ending = await run.Solved;
            _appetite.Note(run.Age);
            if (_runs.Values.Count(other => other.State == RunState.Waiting) <= _appetite.Jobs / 2)
                context.ReportDue.Set();

            if (ending is not null)
            {
                await _finisher.FinishAsync(ending, _halt.Token).WaitAsync(run.Dropped);
                run.Watch.NoteEnd(ending);
                _ended.Add(job.Claim.Job);
                context.ReportDue.Set();
            }
            else if (run.IsSuspended)
            {
                await _finisher.RequeueAsync(job.Claim, strike: run.HasStalled, run.Dropped);
                run.Watch.NoteSuspension();
                context.OfferWork();
            }
        }
        finally
        {
            _runs.Remove(job.Claim);
        }
    }

    private async Task HelpAsync(Help help)
    {
        using RemoteOutpost outpost = _outposts[help.Claim] = new RemoteOutpost(help, context);
        try
        {
            await outpost.RunAsync();
        }
        finally
        {
            _outposts.Remove(help.Claim);
        }
    }

    private async Task BeatAsync(CancellationToken halt)
    {
        while (true)
        {
            await Task.Delay(Beats.Interval, halt);
            _store.Beat();
            foreach (RemoteOutpost outpost in _outposts.Values.ToArray())
                outpost.Beat();

            // A backlog that a long job holds up goes back to the queue, where other silos can have it.
            int threads = context.Pool.Size - _runs.Values.Count(run => run.State == RunState.Working);
            foreach (JobRun run in _runs.Values.ToArray())
            {
                run.Beat();
                if (run.State == RunState.Waiting && --threads < 0 && _appetite.Jobs == 0)
                    run.Suspend();
            }
        }
    }
}
