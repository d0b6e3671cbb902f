using Orleans.GrainDirectory;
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

/// <summary>
/// A caller looks a grain up before placing it, whatever the strategy says. In Orleans' own directory that would wait
/// for a third silo, which may be dead.
/// </summary>
internal sealed class EmptyDirectory : IGrainDirectory
{
    public const string Name = "empty";

    public Task<GrainAddress?> Lookup(GrainId grainId) => Task.FromResult<GrainAddress?>(null);

    public Task<GrainAddress?> Register(GrainAddress address) => Task.FromResult<GrainAddress?>(address);

    public Task Unregister(GrainAddress address) => Task.CompletedTask;

    public Task UnregisterSilos(List<SiloAddress> siloAddresses) => Task.CompletedTask;
}
