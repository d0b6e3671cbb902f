using Microsoft.Extensions.Logging;
using Orleans.Concurrency;
using Orleans.Placement;
using Orleans.Runtime.Placement;
using SatCluster.Grains.Common;
using SatCluster.Grains.Interfaces.Execution;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Interfaces.Monitoring;
using SatCluster.Grains.Interfaces.Scheduling;
using SatCluster.Grains.Monitoring.Telemetry;
using SatCluster.Grains.Storage;

namespace SatCluster.Grains.Scheduling;

/// <summary>
/// Answers each silo's report with a <see cref="Plan"/>, and once a second holds the store's claims against the
/// reports. Two activations at once can waste work but not corrupt it, because every claim is made in the store.
/// </summary>
[GrainType("satcluster.scheduler"), Reentrant, RandomPlacement]
internal sealed class SchedulerGrain(
    IJobStore store,
    Records records,
    NodeSettings settings,
    SiloMetrics metrics,
    IClusterMembershipService membership,
    ILogger<SchedulerGrain> logger) : SoleGrain, ISchedulerGrain, IDisposable
{
    // Time for every silo to notice that an outage of the store has begun or ended.
    private const int SettledAfter = 5 * Beats.PerSecond;

    private static readonly TimeSpan Second = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan ForEver = TimeSpan.FromDays(36_500);

    private readonly Roster _roster = new();
    private readonly QueueWindow _queue = new(store, records);
    private readonly Usage _usage = new();
    private readonly Endings _endings = new();

    // Plans take turns with each other and with audits. Reports are taken at any time, however slow the store is.
    private readonly SemaphoreSlim _turn = new(1);
    private bool _isStoreAway;
    private int _beatsSinceStoreChanged;

    private Census Census => new(_roster.Reports, _queue.Running);

    private bool IsStoreSettled => _beatsSinceStoreChanged >= SettledAfter;

    public override async Task OnActivateAsync(CancellationToken cancellationToken)
    {
        await base.OnActivateAsync(cancellationToken);
        double pruneSeconds = Math.Clamp((settings.Retention ?? ForEver).TotalSeconds / 2, 1, 60);
        Every(Beats.Interval, Beat);
        Every(Second, () => InTurn(AuditAsync));
        Every(Second, SampleAsync);
        Every(pruneSeconds * Second, () => TryAsync(() => store.PruneAsync(settings.Retention ?? ForEver)));
        Every(2 * Second, () => TryAsync(store.SweepAsync));
    }

    public async Task<Orders?> Sync(SiloReport report)
    {
        _roster.Record(report);
        _endings.Announce(report.Ended);
        if (report.HasWorkForOthers)
            await Submitted();

        if (report.HasLostStore && (_isStoreAway || !IsStoreSettled))
            return null;

        Orders? orders = null;
        await InTurn(async () => orders = await PlanAsync(report));
        return _isStoreAway && orders?.Start.Length == 0 ? null : orders;
    }

    public Task Submitted()
    {
        _queue.NoteQueueChange();
        Wake(silo => silo.Runs.Count(run => run.State != RunState.Leaving) < silo.Threads);
        return Task.CompletedTask;
    }

    public Task Changed()
    {
        _queue.NoteAnyChange();
        _endings.WakeAll();
        Wake(_ => true);
        return Task.CompletedTask;
    }

    public Task WaitForEnd(string[] ids) => _endings.WaitAsync(ids);

    public Task<LiveJob[]> GetLive(string[] ids) => Task.FromResult(Census.Live(ids));

    public Task<SiloView[]> GetSilos()
    {
        Census census = Census;
        return Task.FromResult<SiloView[]>([.. census.Silos.OrderBy(silo => silo.Silo).Select(census.ViewOf)]);
    }

    public void Dispose() => _turn.Dispose();

    private async Task<Orders?> PlanAsync(SiloReport report)
    {
        Claim[] claims = [.. report.Runs.Select(run => run.Claim).Union(report.Help.Select(help => help.Claim))];
        bool hasStrangers = report.Runs.Any(run => run.State != RunState.Leaving && !Holds(run.Claim));
        if (_queue.IsStale || hasStrangers)
            await _queue.ReadRunningAsync();

        // The margin lets a plan look past jobs that do not fit, or that were just suspended.
        int places = report.Prefetch - report.Runs.Count(run => run.State == RunState.Waiting);
        IReadOnlyList<StoredJob> queued = await _queue.PeekAsync(Math.Max(0, places) + (2 * report.Threads) + 8);
        Census census = Census;
        if (!census.Silos.Contains(report))
            return null;

        Plan plan = Planner.For(report, census, queued, _usage.Of);
        StoredJob[] claimed = await _queue.ClaimAsync(plan.Start, report.Silo);

        // Other plans must count on these orders before the silo has confirmed them.
        _roster.Record(report with
        {
            Help = plan.Help,
            Runs =
            [
                .. report.Runs.Select(run => plan.Suspend.Contains(run.Claim) ? new(run.Claim, RunState.Leaving) : run),
                .. claimed.Select(job => new RunReport(job.Claim, RunState.Waiting) { Progress = job.Progress }),
            ],
        });
        return new Orders(
            [.. claimed.Select(job => job.ToAssignment() with { IsGuest = job.Id == plan.Guest })],
            plan.Suspend,
            [.. claims.Where(claim => !Holds(claim) || report.HasLostStore)],
            plan.Help);
    }

    /// <summary>Takes back the jobs of lost silos, and those that their silo has dropped or never got.</summary>
    private async Task AuditAsync()
    {
        _queue.NoteQueueChange();
        await _queue.ReadRunningAsync();
        foreach (IGrouping<string, StoredJob> jobs in _queue.Running.Values.GroupBy(job => job.Owner!).ToArray())
        {
            SiloAddress owner = SiloAddress.FromParsableString(jobs.Key);
            if (IsLost(owner))
            {
                logger.SiloLost(jobs.Key, jobs.Count());
                metrics.LostSilos.Add(1);
                await _queue.RecoverAsync([.. jobs]);
            }
            else if (_roster.LatestOf(owner) is { } report)
            {
                await _queue.ReleaseAsync([.. jobs.ExceptBy(report.Runs.Select(run => run.Claim), job => job.Claim)]);
            }
        }

        _roster.Forget(IsLost);
        await HoldToQuotasAsync();
        if (!_isStoreAway)
            return;

        logger.StoreBack();
        (_isStoreAway, _beatsSinceStoreChanged) = (false, 0);
    }

    private async Task HoldToQuotasAsync()
    {
        foreach (StoredJob job in _queue.Running.Values.Where(job => job.PauseReason is null).ToArray())
        {
            if ((job.DiskQuota ?? settings.DiskQuota) is not { } quota || job.StoredBytes <= quota)
                continue;

            string reason = $"it has stored more than its disk quota of {quota / (double)(1 << 20):0.###} MB";
            await store.PauseAsync(new JobScope(job.Id, IsBatch: false), reason);
            logger.JobPaused(job.Id, reason);
            await Changed();
        }
    }

    private bool Holds(Claim claim) => _queue.Running.ContainsKey(claim);

    /// <summary>A silo may answer Orleans' probes and yet not work, so silence alone is enough.</summary>
    private bool IsLost(SiloAddress silo) =>
        _roster.IsSilent(silo) || membership.CurrentSnapshot.GetSiloStatus(silo) == SiloStatus.Dead;

    private Task Beat()
    {
        _roster.Beat();
        _usage.Beat(Census);
        _beatsSinceStoreChanged++;

        if (_isStoreAway && IsStoreSettled)
            MoveNearerToStore();
        return Task.CompletedTask;
    }

    /// <summary>It may be only this silo that is cut off.</summary>
    private void MoveNearerToStore()
    {
        if (Array.Find(_roster.Reports, silo => silo is { HasLostStore: false, IsDraining: false }) is not { } better)
            return;

        _beatsSinceStoreChanged = 0;
        RequestContext.Set(IPlacementDirector.PlacementHintKey, better.Silo);
        MigrateOnIdle();
    }

    private async Task SampleAsync() => GrainFactory.GetGrain<IMonitorGrain>(0).Sample(await GetSilos()).Ignore();

    private static async Task TryAsync(Func<Task> chore)
    {
        try
        {
            await chore();
        }
        catch (StoreUnavailableException)
        {
            // The audit tells of the outage, and the next round makes up for this one.
        }
    }

    private async Task InTurn(Func<Task> step)
    {
        if (!await _turn.WaitAsync(Second))
            return;

        try
        {
            await step();
        }
        catch (StoreUnavailableException exception) when (!_isStoreAway)
        {
            logger.StoreLost(exception.Message);
            (_isStoreAway, _beatsSinceStoreChanged) = (true, 0);
        }
        catch (StoreUnavailableException)
        {
            // That is known.
        }
        finally
        {
            _turn.Release();
        }
    }

    private void Wake(Func<SiloReport, bool> mayAct)
    {
        foreach (SiloReport silo in _roster.Reports.Where(mayAct))
            GrainFactory.Node(silo.Silo).Wake().Ignore();
    }

    private void Every(TimeSpan period, Func<Task> action) =>
        this.RegisterGrainTimer(action, new GrainTimerCreationOptions(period, period) { Interleave = true });
}
