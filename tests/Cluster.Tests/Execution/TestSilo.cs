using System.Net;
using Microsoft.Extensions.Logging;
using SatCluster.Grains.Execution;
using SatCluster.Grains.Interfaces.Gateway;
using SatCluster.Grains.Monitoring.Telemetry;
using SatCluster.Silo.Hosting;
using SatCluster.Silo.Stores.Sql;
using SatCluster.Support;

namespace SatCluster.Cluster.Tests.Execution;

/// <summary>A real silo whose lines to the store and to other silos can be cut or slowed.</summary>
internal sealed class TestSilo : IOutgoingGrainCallFilter, IIncomingGrainCallFilter
{
    private SiloHost _host = null!;
    private Task? _stopping;

    public int Port { get; } = LoopbackPorts.Take();

    public int GatewayPort { get; } = LoopbackPorts.Take();

    public string? StoreTrouble => _host.StoreTrouble;

    public IGatewayGrain Gateway => _host.Gateway;

    public bool IsReady => _host.IsReady;

    public IServiceProvider Services { get; private set; } = null!;

    /// <summary>The one here that was last called.</summary>
    public WorkerGrain? Worker { get; private set; }

    public bool IsStoreAway { get; set; }

    /// <summary>The names of grain methods whose calls from here are lost. Orleans' own probes still pass.</summary>
    public string[] LostCalls { get; set; } = [];

    /// <summary>Holds up each exchange with a coordinator, so that a small job lasts as long as a test needs.</summary>
    public TimeSpan ExchangeDelay { get; set; }

    public async Task StartAsync(ISqlDatabase database, SiloSettings settings, int primaryPort, ILoggerFactory logging)
    {
        settings = settings with
        {
            SiloPort = Port,
            GatewayPort = GatewayPort,
            Configure = silo => silo
                .UseDevelopmentClustering(new IPEndPoint(IPAddress.Loopback, primaryPort))
                .AddOutgoingGrainCallFilter(this)
                .AddIncomingGrainCallFilter(this)
                .AddStartupTask((services, _) => Task.FromResult(Services = services)),
        };
        var store = new SqlJobStore(new StoreLine(database, this), TimeProvider.System, limit: settings.Store.Limit);
        _host = await SiloHost.StartAsync(settings, store, new SiloMetrics(), logging, CancellationToken.None);
    }

    public Task DrainAsync() => _stopping ??= _host.StopAsync(TimeSpan.FromSeconds(10));

    public void CutOff() => (IsStoreAway, LostCalls) = (true, ["Sync", "Exchange", "Close"]);

    /// <summary>Stops with no last word to the store, the scheduler or a coordinator.</summary>
    public Task CrashAsync()
    {
        CutOff();
        return _stopping ??= _host.StopAsync(TimeSpan.Zero);
    }

    Task IIncomingGrainCallFilter.Invoke(IIncomingGrainCallContext context)
    {
        Worker = context.Grain as WorkerGrain ?? Worker;
        return context.Invoke();
    }

    async Task IOutgoingGrainCallFilter.Invoke(IOutgoingGrainCallContext context)
    {
        if (context.MethodName == "Exchange" && ExchangeDelay > TimeSpan.Zero)
            await Task.Delay(ExchangeDelay);
        if (LostCalls.Contains(context.MethodName))
            throw new TimeoutException("The call is lost.");
        await context.Invoke();
    }
}
