using SatCluster.Grains.Interfaces.Gateway;

namespace SatCluster.Silo.Api;

/// <summary>A way to the gateway grain: from inside a silo, or as an Orleans client.</summary>
internal interface IGatewaySource : IDisposable
{
    /// <summary>Good for one call of the API, as a silo may restart itself.</summary>
    ValueTask<IGatewayGrain> GetAsync(CancellationToken cancellation);
}
