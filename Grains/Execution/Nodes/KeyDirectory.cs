using System.Diagnostics.CodeAnalysis;
using Orleans.GrainDirectory;
using Orleans.Runtime.GrainDirectory;
using SatCluster.Grains.Interfaces.Execution;

namespace SatCluster.Grains.Execution.Nodes;

/// <summary>
/// Reads a grain's address from its key, and keeps nothing. A caller looks a grain up whatever its placement says, and
/// in Orleans' own directory that would wait for a third silo, which may be dead.
/// </summary>
internal sealed class KeyDirectory : IGrainDirectory, IGrainDirectoryCache
{
    public const string Name = "key";

    public IEnumerable<(GrainAddress ActivationAddress, int Version)> KeyValues => [];

    public bool LookUp(GrainId key, [NotNullWhen(true)] out GrainAddress? result, out int version)
    {
        (result, version) = (new GrainAddress { GrainId = key, SiloAddress = SiloKeys.SiloOf(key) }, 0);
        return true;
    }

    /// <summary>Asked only about a silo that is dead or not yet known. Placement then names it all the same.</summary>
    public Task<GrainAddress?> Lookup(GrainId grainId) => Task.FromResult<GrainAddress?>(null);

    public Task<GrainAddress?> Register(GrainAddress address) => Task.FromResult<GrainAddress?>(address);

    public Task Unregister(GrainAddress address) => Task.CompletedTask;

    public Task UnregisterSilos(List<SiloAddress> siloAddresses) => Task.CompletedTask;

    public bool Remove(GrainId key) => false;

    public bool Remove(GrainAddress key) => false;

    public void AddOrUpdate(GrainAddress value, int version)
    {
    }

    public void Clear()
    {
    }
}
