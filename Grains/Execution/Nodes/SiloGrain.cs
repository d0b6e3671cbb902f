using Orleans.Concurrency;
using Orleans.GrainDirectory;
using Orleans.Placement;
using SatCluster.Grains.Common;

namespace SatCluster.Grains.Execution.Nodes;

/// <summary>Holds threads and memory of one silo, so Orleans never moves, duplicates or collects it.</summary>
[KeyPlacement, GrainDirectory(KeyDirectory.Name), Immovable, KeepAlive, Reentrant]
internal abstract class SiloGrain : Grain
{
    private bool _isDeactivated;

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        _isDeactivated = true;
        Abandon();
        return Task.CompletedTask;
    }

    /// <summary>Stops whatever is still under way when the silo stops.</summary>
    protected virtual void Abandon()
    {
    }

    /// <summary>Calls <paramref name="beat"/> in this grain's turn, until it is deactivated.</summary>
    protected void StartBeating(Action beat) => this.RegisterGrainTimer(
        () =>
        {
            beat();
            return Task.CompletedTask;
        },
        new GrainTimerCreationOptions(Beats.Interval, Beats.Interval) { Interleave = true });

    protected void Retire()
    {
        if (!_isDeactivated)
            DeactivateOnIdle();
    }

    /// <summary>The state that a call is for. Without it, a late call has activated the grain anew.</summary>
    protected T? Present<T>(T? state)
        where T : class
    {
        if (state is null)
            Retire();
        return state;
    }
}
