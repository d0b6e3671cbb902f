using System.Diagnostics;
using SatCluster.Grains.Common;
using SatCluster.Grains.Execution.Nodes;
using SatCluster.Grains.Execution.Workers;
using SatCluster.Grains.Interfaces.Execution;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Interfaces.Scheduling;
using SatCluster.Grains.Monitoring.Telemetry;
using SatCluster.Grains.Storage;
using SatCluster.Solver.Parallelism.Protocol;
using SatCluster.Solver.Parallelism.Sharing;
using SatCluster.Solver.Proofs;

namespace SatCluster.Grains.Execution;

/// <summary>
/// On the job's home it is handed its team. Elsewhere it loads the stored problem once for all its workers, and frees
/// it when they are gone; there its failure costs the job only this help.
/// </summary>
[GrainType("satcluster.worker")]
internal sealed class WorkerGrain(NodeContext context) : SiloGrain, IWorkerGrain, IDisposable
{
    // A thread that is called away often comes back, and need not load the problem again.
    private const int LingersFor = 2 * Beats.PerSecond;
    private static readonly TimeSpan PauseAfterFailure = TimeSpan.FromSeconds(5);

    private readonly CancellationTokenSource _closed = new();
    private readonly WorkMeter _meter = new(context.Metrics);
    private Help? _help;
    private WorkerTeam? _team;
    private bool _mayLinger = true;
    private int _idleBeats;

    private Claim Claim => SiloKeys.ClaimOf(this.GetGrainId());

    /// <summary>Null while the problem is loading.</summary>
    private WorkerTeam? Team => Present(_help) is null ? null : _team;

    private bool IsAway => _help?.Home.Equals(context.Address) == false;

    private bool IsSpare => IsAway && _help!.Workers == 0 && _team is null or { IsIdle: true };

    public Task Host(Handover team)
    {
        _team = (WorkerTeam)team.Value;
        context.Watch(LiveAsync(new Help(Claim, context.Address, 0), _team.RunAsync), "a job's workers");
        return Task.CompletedTask;
    }

    public Task Resize(Help help, bool mayLinger)
    {
        _mayLinger = mayLinger;
        if (_help is not null)
            _help = help;
        else if (help.Workers > 0 && !help.Home.Equals(context.Address))
            context.Watch(LiveAsync(help, HelpAsync), "helping a job");
        Team?.Resize(help.Workers);
        Report();
        return IsSpare && !mayLinger ? Close() : Task.CompletedTask;
    }

    public Task Assign(Lease lease)
    {
        Team?.Site.Deliver(lease);
        return Task.CompletedTask;
    }

    public Task Recall()
    {
        Team?.Recall();
        return Task.CompletedTask;
    }

    public Task Close()
    {
        if (Present(_help) is not null)
            Abandon();
        return Task.CompletedTask;
    }

    public Task<ClauseOffer> Gather(SiloAddress[] below) => MergeTree.GatherAsync(context.Grains, Claim, Team, below);

    public Task Scatter(SiloAddress[] below, ClauseBatch clauses)
    {
        MergeTree.Scatter(context.Grains, Claim, Team, below, clauses);
        return Task.CompletedTask;
    }

    public void Dispose() => _closed.Dispose();

    protected override void Abandon()
    {
        _closed.Cancel();
        _team?.Close();
    }

    private async Task LiveAsync(Help help, Func<Task> life)
    {
        _help = help;
        StartBeating(Beat);
        try
        {
            await life();
        }
        finally
        {
            (_help, _team) = (null, null);
            Report();
            Retire();
        }
    }

    private async Task HelpAsync()
    {
        (Help help, CancellationToken closed) = (_help!, _closed.Token);
        using var trace = new JobTrace("help", help.Claim, help.Trace, context.Address, context.Logger);
        try
        {
            using RemoteSite? remote = await RemoteSite.LoadAsync(help, trace, context, closed);
            if ((_team = remote?.Team) is null)
                return;

            _team.Resize(_help!.Workers);
            await _team.RunAsync();
            _meter.Note(_team.Site.Effort);
            _team.Site.Failure?.Throw();
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            _team = null;
            trace.HelpFailed(help.Claim.Job, exception.Message);
            trace.Span?.SetStatus(ActivityStatusCode.Error, exception.Message);

            // The job's next run meets the damage too, and starts again.
            if (exception is DamagedPartException)
                context.Grains.Coordinator(help.Home, help.Claim).Suspend().Ignore();
            if (exception is ProofException { IsFailedCheck: true })
                context.Grains.Coordinator(help.Home, help.Claim).FailCheck(exception.Message).Ignore();
            if (_mayLinger)
                await Task.Delay(PauseAfterFailure, closed);
        }
    }

    private void Beat()
    {
        _team?.Beat();
        Report();
        if (IsAway)
            _meter.Note(_team?.Site.Effort ?? default);
        if ((_idleBeats = IsSpare ? _idleBeats + 1 : 0) >= LingersFor)
            Abandon();
    }

    private void Report()
    {
        if (_help is null)
            context.Occupancy.RemoveHelp(Claim);
        else
            context.Occupancy.Note(_help with { Workers = _team?.Helpers ?? _help.Workers });
    }
}
