using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Configuration;

namespace SatCluster.Silo.Hosting;

/// <summary>Sets up a silo that is a cluster of one, and that only its own process can reach.</summary>
internal static class SolitaryHosting
{
    // Orleans names a silo by an endpoint. Nothing listens on this one, so any number of silos can bear it.
    private static readonly IPEndPoint NominalEndpoint = new(IPAddress.Loopback, 1);

    public static ISiloBuilder UseSolitaryCluster(this ISiloBuilder silo)
    {
        silo.UseDevelopmentClustering(NominalEndpoint);
        silo.Configure<EndpointOptions>(options =>
        {
            options.AdvertisedIPAddress = NominalEndpoint.Address;
            options.SiloPort = NominalEndpoint.Port;
            options.GatewayPort = 0;
        });

        // A pause of the process, such as Ctrl-Z, is no failure: no message can be lost, and no silo could take over.
        silo.Configure<SiloMessagingOptions>(options => options.ResponseTimeout = TimeSpan.FromDays(20));
        silo.Configure<ClusterMembershipOptions>(options => options.LivenessEnabled = false);
        RemoveListeners(silo.Services);
        return silo;
    }

    /// <summary>Orleans has no option for this, and its listeners are internal types.</summary>
    private static void RemoveListeners(IServiceCollection services)
    {
        foreach (string name in (string[])["SiloConnectionListener", "GatewayConnectionListener"])
        {
            services.Remove(services.Single(service =>
                service.ServiceType == typeof(ILifecycleParticipant<ISiloLifecycle>)
                && service.ImplementationType?.Name == name));
        }
    }
}
