using Orleans.Runtime.Services;
using SatCluster.Grains.Interfaces.Nodes;

namespace SatCluster.Grains.Nodes;

/// <summary>Finds the node of a silo, this one included.</summary>
internal sealed class Peers(IServiceProvider services) : GrainServiceClient<INodeService>(services)
{
    public INodeService this[SiloAddress silo] => GetGrainService(silo);
}
