using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using Orleans.Serialization;
using SatCluster.Grains.Interfaces.Gateway;
using SatCluster.Grains.Interfaces.People;
using SatCluster.Remote;
using SatCluster.Remote.Wire;
using SatCluster.Silo.Guards;
using SatCluster.Silo.Hosting;

namespace SatCluster.Silo.Api;

/// <summary>
/// An Orleans client of one gateway port, which connects at its first use. One client for several gateways would keep
/// sending to one that is frozen, so failing over is left to the caller.
/// </summary>
internal sealed class OrleansConnection(Uri address, ClientOptions options) : IGatewaySource
{
    private readonly Token? _token = Token.From(options);
    private readonly CertificateFolder? _certificates =
        options.CertificateFolder is { } folder ? new CertificateFolder(folder) : null;

    private readonly Lock _gate = new();
    private Task<IHost>? _client;
    private volatile string? _refusal;

    public async ValueTask<IGatewayGrain> GetAsync(CancellationToken cancellation)
    {
        Task<IHost> client;
        lock (_gate)
        {
            if (_client is null or { IsFaulted: true })
                _client = Task.Run(ConnectAsync, CancellationToken.None);
            client = _client;
        }

        return (await client.WaitAsync(cancellation)).Services.GetRequiredService<IGrainFactory>().Gateway();
    }

    public void Dispose()
    {
        if (_client is { IsCompletedSuccessfully: true, Result: var host })
        {
            // A goodbye is a courtesy, and a dead silo must not hold up the exit.
            Task.WaitAny([host.StopAsync()], TimeSpan.FromSeconds(1));
        }
    }

    private async Task<IHost> ConnectAsync()
    {
        IHost host = Build(await ProbeAsync());
        try
        {
            _refusal = null;
            await host.StartAsync();
            return host;
        }
        catch (Exception failure)
        {
            host.Dispose();
            throw Unreachable(_refusal ?? PortGuards.ExplainSilence(usesTls: _certificates is not null), failure);
        }
    }

    /// <summary>Finds which of a name's addresses listens, and fails sooner and more clearly than Orleans.</summary>
    private async Task<IPEndPoint> ProbeAsync()
    {
        using var limit = new CancellationTokenSource(TimeSpan.FromSeconds(5));
        using var socket = new Socket(SocketType.Stream, ProtocolType.Tcp);
        try
        {
            await socket.ConnectAsync(address.IdnHost, address.Port, limit.Token);
            IPAddress found = ((IPEndPoint)socket.RemoteEndPoint!).Address;
            return new IPEndPoint(found.IsIPv4MappedToIPv6 ? found.MapToIPv4() : found, address.Port);
        }
        catch (Exception failure) when (failure is SocketException or OperationCanceledException)
        {
            throw Unreachable(failure is SocketException ? failure.Message : "it does not answer", failure);
        }
    }

    private IHost Build(IPEndPoint gateway)
    {
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(
            new HostApplicationBuilderSettings { ContentRootPath = AppContext.BaseDirectory });
        builder.Services.AddSingleton<IHostLifetime, GuestLifetime>();
        builder.UseOrleansClient(client => client
            .UseStaticClustering(gateway)
            .UseConnectionRetryFilter((_, _) => Task.FromResult(false))
            .ShowCredential(options.CheckedToken())
            .PassGuards(_token, _certificates, reason => _refusal = reason)
            .Configure<ClusterOptions>(cluster => cluster.ClusterId = cluster.ServiceId = GatewayCalls.ClusterId)
            .Configure<ClientMessagingOptions>(messaging => messaging.ResponseTimeout = TimeSpan.FromSeconds(15))
            .Configure<GatewayOptions>(gateways => gateways.GatewayListRefreshPeriod = TimeSpan.FromSeconds(1))
            .Configure<ExceptionSerializationOptions>(errors => errors.SupportedNamespacePrefixes.Add("SatCluster.")));
        return builder.Build();
    }

    private ClusterException Unreachable(string reason, Exception cause) =>
        new(null, $"cannot reach {address.OriginalString}: {reason}", cause);
}
