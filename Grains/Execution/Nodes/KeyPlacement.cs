using Orleans.Placement;
using Orleans.Runtime.Placement;
using SatCluster.Grains.Interfaces.Execution;

namespace SatCluster.Grains.Execution.Nodes;

/// <summary>Places a grain on the silo that its key names, and registers it nowhere.</summary>
internal sealed class KeyPlacement : PlacementStrategy, IPlacementDirector
{
    public override bool IsUsingGrainDirectory => false;

    public Task<SiloAddress> OnAddActivation(
        PlacementStrategy strategy, PlacementTarget target, IPlacementContext context) =>
        Task.FromResult(SiloKeys.SiloOf(target.GrainIdentity));
}

[AttributeUsage(AttributeTargets.Class)]
internal sealed class KeyPlacementAttribute() : PlacementAttribute(new KeyPlacement());
