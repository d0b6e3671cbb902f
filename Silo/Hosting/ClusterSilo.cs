using Microsoft.Extensions.Logging;
using SatCluster.Grains.Execution.Nodes;
using SatCluster.Grains.Interfaces.Gateway;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Monitoring.Telemetry;
using SatCluster.Grains.Storage;
using SatCluster.Silo.Stores;
using SatCluster.Silo.Stores.Sql;

namespace SatCluster.Silo.Hosting;

/// <summary>
/// A silo of a cluster, with its store. It has a host of its own, so that it can join again when it was
/// declared dead while the rest of the process goes on. It handles no signal.
/// </summary>
internal sealed partial class ClusterSilo : IAsyncDisposable
{
    private static readonly TimeSpan DrainPatience = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan RejoinPause = TimeSpan.FromSeconds(1);

    private readonly CancellationTokenSource _closing = new();
    private readonly SiloSettings _settings;
    private readonly IJobStore _store;
    private readonly SiloMetrics _metrics;
    private readonly ILoggerFactory _logging;
    private readonly Task _living;
    private volatile SiloHost? _host;

    private ClusterSilo(
        SiloSettings settings, IJobStore store, SiloMetrics metrics, ILoggerFactory logging, SiloHost host)
    {
        (_settings, _store, _metrics, _logging, _host) = (settings, store, metrics, logging, host);
        metrics.IsReady = () => Trouble is null;
        _living = LiveAsync(host, logging.CreateLogger<ClusterSilo>());
    }

    /// <summary>To be fetched for each call, since it changes when the silo joins again.</summary>
    public IGatewayGrain Gateway => Host.Gateway;

    /// <inheritdoc cref="Gateway"/>
    public Occupancy Occupancy => Host.Occupancy;

    /// <summary>Whether it is in the cluster, is not draining, and has lately heard that the store answers.</summary>
    public bool IsReady => _host is { IsReady: true };

    /// <summary>What an operator should know, or null if it is ready and the store has room.</summary>
    public string? Trouble =>
        _host is { IsReady: true } host ? host.StoreTrouble : "the cluster or store is out of reach";

    private SiloHost Host =>
        _host ?? throw new GatewayException(Refusal.Unavailable, "this silo is not in the cluster at present");

    /// <exception cref="StoreException">The store is not ours, or is from a newer version.</exception>
    /// <exception cref="StoreUnavailableException">The store is out of reach.</exception>
    /// <exception cref="IOException">A port is in use, or the cluster cannot be joined.</exception>
    public static async Task<ClusterSilo> StartAsync(
        SiloSettings settings, ILoggerFactory logging, CancellationToken cancellation = default)
    {
        IJobStore store = settings is { Postgres: null, DataFolder: null }
            ? JobStores.OpenScratch()
            : await JobStores.OpenAsync(settings.Postgres, settings.DataFolder!, settings.Store, cancellation)
                .ConfigureAwait(false);
        var metrics = new SiloMetrics();
        try
        {
            SiloHost host =
                await SiloHost.StartAsync(settings, store, metrics, logging, cancellation).ConfigureAwait(false);
            return new ClusterSilo(settings, store, metrics, logging, host);
        }
        catch (Exception exception)
        {
            metrics.Dispose();
            await store.DisposeAsync().ConfigureAwait(false);
            cancellation.ThrowIfCancellationRequested();
            throw new IOException(Describe(exception), exception);
        }
    }

    /// <summary>Checkpoints its jobs, hands them over and leaves the cluster.</summary>
    public async ValueTask DisposeAsync()
    {
        if (_closing.IsCancellationRequested)
            return;

        await _closing.CancelAsync().ConfigureAwait(false);
        await _living.ConfigureAwait(false);
        await _store.DisposeAsync().ConfigureAwait(false);
        _metrics.Dispose();
        _closing.Dispose();
    }

    private static string Describe(Exception exception) => exception is IOException
        ? exception.Message
        : $"cannot join the cluster: {exception.GetBaseException().Message}";

    [LoggerMessage(LogLevel.Warning, "This silo is out of the cluster, and joins it again: {Cause}")]
    private static partial void LogRejoining(ILogger logger, string cause);

    private async Task LiveAsync(SiloHost? host, ILogger logger)
    {
        for (; host is not null; host = _host = await RejoinAsync(logger).ConfigureAwait(false))
        {
            await ((Task)host.Death).WaitAsync(_closing.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (host.Death.IsCompleted)
            {
                _host = null;
                LogRejoining(logger, await host.Death.ConfigureAwait(false));
            }

            // The dead can still checkpoint those of their jobs that nobody has taken over.
            await host.StopAsync(_host is null ? RejoinPause : DrainPatience).ConfigureAwait(false);
        }
    }

    /// <summary>Null once the silo is closing.</summary>
    private async Task<SiloHost?> RejoinAsync(ILogger logger)
    {
        while (!_closing.IsCancellationRequested)
        {
            try
            {
                return await SiloHost.StartAsync(_settings, _store, _metrics, _logging, _closing.Token)
                    .ConfigureAwait(false);
            }
            catch (Exception exception)
            {
                if (!_closing.IsCancellationRequested)
                    LogRejoining(logger, Describe(exception));
                await Task.Delay(RejoinPause, _closing.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }

        return null;
    }
}
