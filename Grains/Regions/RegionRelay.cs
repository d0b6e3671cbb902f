using Orleans.Runtime.Services;
using SatCluster.Grains.Interfaces.Gateway;
using SatCluster.Grains.Interfaces.Regions;
using SatCluster.Grains.Nodes;
using SatCluster.Solver.Enumeration;

namespace SatCluster.Grains.Regions;

/// <summary>Takes a client's request from the gateway to the silo that it names, if that is a member.</summary>
internal sealed class RegionRelay(IServiceProvider services, IClusterMembershipService membership)
    : GrainServiceClient<IRegionService>(services)
{
    public async Task<byte[]> ExchangeAsync(string silo, byte[] request)
    {
        if (request is null)
            throw new GatewayException(Refusal.Invalid, "the request is missing");

        ClusterMember? member = membership.CurrentSnapshot.Members.Values.FirstOrDefault(member =>
            member.Status == SiloStatus.Active && member.SiloAddress.ToParsableString() == silo);
        byte[]? reply = member is null
            ? null
            : await GetGrainService(member.SiloAddress).Exchange(request).WithinAsync(2 * RegionSession.LongestWait);
        return reply ?? RegionCodec.Pack(new RegionMessage.Notice(RegionNotice.Lost));
    }
}
