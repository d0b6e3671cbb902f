using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using Orleans.Configuration;
using Orleans.Runtime.GrainDirectory;
using Orleans.Runtime.Hosting;
using Orleans.Serialization;
using SatCluster.Grains.Common;
using SatCluster.Grains.Execution.Nodes;
using SatCluster.Grains.Gateway;
using SatCluster.Grains.Interfaces.Gateway;
using SatCluster.Grains.Monitoring.Telemetry;
using SatCluster.Grains.Storage;
using SatCluster.Silo.Stores.Postgres;

namespace SatCluster.Silo.Hosting;

/// <summary>One life of a silo. Orleans lets none come back once it was declared dead; a successor must join.</summary>
internal sealed class SiloHost : IFatalErrorHandler
{
    private static readonly TimeSpan StopPatience = TimeSpan.FromSeconds(5);

    private readonly TaskCompletionSource<string> _death = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly IHost _host;
    private readonly Node _node;

    private SiloHost(SiloSettings settings, IJobStore store, SiloMetrics metrics, ILoggerFactory logging)
    {
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(
            new HostApplicationBuilderSettings { ContentRootPath = AppContext.BaseDirectory });
        builder.Services.AddSingleton(logging).AddSingleton(metrics);
        builder.Services.AddSingleton<IHostLifetime, GuestLifetime>();
        builder.UseOrleans(silo => Configure(silo, settings, store));

        // Orleans' own handler would end the process.
        builder.Services.Replace(ServiceDescriptor.Singleton<IFatalErrorHandler>(this));
        _host = builder.Build();
        _node = _host.Services.GetRequiredService<Node>();
        Gateway = _host.Services.GetRequiredService<IGrainFactory>().Gateway();
    }

    public IGatewayGrain Gateway { get; }

    public Occupancy Occupancy => _node.Occupancy;

    public bool IsReady => _node.IsReady;

    /// <inheritdoc cref="StoreProbe.Trouble"/>
    public string? StoreTrouble => _node.StoreTrouble;

    /// <summary>Completes, with the cause, when the silo is declared dead or fails beyond repair.</summary>
    public Task<string> Death => _death.Task;

    public static async Task<SiloHost> StartAsync(
        SiloSettings settings,
        IJobStore store,
        SiloMetrics metrics,
        ILoggerFactory logging,
        CancellationToken cancellation)
    {
        var silo = new SiloHost(settings, store, metrics, logging);
        try
        {
            EndpointOptions endpoints = silo._host.Services.GetRequiredService<IOptions<EndpointOptions>>().Value;
            EnsureFree(endpoints.SiloListeningEndpoint, "other silos");
            EnsureFree(endpoints.GatewayListeningEndpoint, "Orleans clients");
            await silo._host.StartAsync(cancellation).ConfigureAwait(false);
            silo._node.Start();
            return silo;
        }
        catch
        {
            await silo.StopAsync(TimeSpan.Zero).ConfigureAwait(false);
            throw;
        }
    }

    /// <summary>Hands its jobs over for as long as it is given, and leaves the cluster.</summary>
    public async Task StopAsync(TimeSpan drainPatience)
    {
        await _node.DrainAsync(drainPatience).ConfigureAwait(false);
        using var patience = new CancellationTokenSource(Death.IsCompleted ? TimeSpan.FromSeconds(1) : StopPatience);

        // Whatever goes wrong in leaving, the others will find that the silo is gone.
        await _host.StopAsync(patience.Token).WaitAsync(2 * StopPatience)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await Task.Run(_host.Dispose).WaitAsync(StopPatience).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    bool IFatalErrorHandler.IsUnexpected(Exception exception) => exception is not ThreadAbortException;

    void IFatalErrorHandler.OnFatalException(object? sender, string? context, Exception? exception) =>
        _death.TrySetResult(context ?? exception?.Message ?? "no cause was given");

    /// <summary>Orleans would share a port with a silo that has it, and each would get half the callers.</summary>
    private static void EnsureFree(IPEndPoint? endpoint, string callers)
    {
        if (endpoint is null)
            return;

        try
        {
            using var socket = new Socket(endpoint.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            socket.Bind(endpoint);
        }
        catch (SocketException exception)
        {
            throw new IOException($"cannot listen for {callers} on {endpoint}: {exception.Message}");
        }
    }

    private static void Connect(ISiloBuilder silo, SiloSettings settings)
    {
        if (settings.Postgres is { } connection)
        {
            silo.UsePostgresMembership(connection);
        }
        else
        {
            silo.UseDevelopmentClustering(new IPEndPoint(settings.AdvertisedAddress, settings.SiloPort));
            silo.Configure<ClusterMembershipOptions>(options => options.LivenessEnabled = false);
        }

        silo.Configure<ClusterOptions>(options => options.ClusterId = options.ServiceId = GatewayCalls.ClusterId);
        silo.Configure<EndpointOptions>(options =>
        {
            IPAddress listening = settings.ListenAddress ?? settings.AdvertisedAddress;
            options.AdvertisedIPAddress = settings.AdvertisedAddress;
            (options.SiloPort, options.GatewayPort) = (settings.SiloPort, settings.GatewayPort);
            options.SiloListeningEndpoint = new IPEndPoint(listening, settings.SiloPort);
            if (settings.GatewayPort != 0)
                options.GatewayListeningEndpoint = new IPEndPoint(listening, settings.GatewayPort);
        });
    }

    private static void Configure(ISiloBuilder silo, SiloSettings settings, IJobStore store)
    {
        if (settings.IsSolitary)
            silo.UseSolitaryCluster();
        else
            Connect(silo, settings);

        // A caller catches our exceptions by type, on whichever machine they were thrown.
        silo.Configure<ExceptionSerializationOptions>(options => options.SupportedNamespacePrefixes.Add("SatCluster."));
        silo.AddPlacementDirector<KeyPlacement, KeyPlacement>();
        silo.AddGrainDirectory(KeyDirectory.Name, (_, _) => new KeyDirectory());
        silo.Services
            .AddSingleton(store)
            .AddSingleton(_ => new SolverPool(settings.Workers))
            .AddSingleton(settings.Loans ?? new LentFormulas())
            .AddSingleton(new NodeSettings(settings.Memory, settings.QueueLimit, settings.Retention)
            {
                TokenHash = settings.TokenHash,
                DiskQuota = settings.DiskQuota,
            })
            .AddSingleton<IGrainDirectoryCache, KeyDirectory>()
            .AddSingleton<Records>()
            .AddSingleton<Doorkeeper>()
            .AddSingleton<Intake>()
            .AddSingleton<Lookup>()
            .AddSingleton<Controls>()
            .AddSingleton<Deliveries>()
            .AddSingleton<DashboardQueries>()
            .AddSingleton<Occupancy>()
            .AddSingleton<NodeContext>()
            .AddSingleton<Node>();
        if (settings.TokenHash is { } tokenHash)
        {
            silo.Services
                .AddSingleton(services => new InnerCalls(tokenHash, services.GetRequiredService<Doorkeeper>()))
                .AddSingleton<IOutgoingGrainCallFilter>(services => services.GetRequiredService<InnerCalls>())
                .AddSingleton<IIncomingGrainCallFilter>(services => services.GetRequiredService<InnerCalls>());
        }

        settings.Configure?.Invoke(silo);
    }
}
