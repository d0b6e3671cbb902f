using Orleans.Services;

namespace SatCluster.Grains.Interfaces.Regions;

/// <summary>A silo's workers for listing and counting models. Their coordinator is in the client.</summary>
[Alias("satcluster.regions")]
internal interface IRegionService : IGrainService
{
    /// <summary>Takes and returns a packed <see cref="Solver.Enumeration.RegionMessage"/>, within seconds.</summary>
    [Alias("exchange")]
    Task<byte[]> Exchange([Immutable] byte[] request);
}
