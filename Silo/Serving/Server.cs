using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Console;
using Orleans.Configuration;
using SatCluster.Silo.Guards;
using SatCluster.Silo.Hosting;
using SatCluster.Silo.Rows;

namespace SatCluster.Silo.Serving;

/// <summary>A silo with its web server. The web server listens only while the silo is there to serve.</summary>
internal sealed class Server : IAsyncDisposable
{
    private readonly ILoggerFactory _logging;
    private ClusterSilo? _silo;
    private WebApplication? _web;

    private Server(ILoggerFactory logging) => _logging = logging;

    /// <summary>Those of the HTTP API, with the ports that it got, and then the gateway's if it has one.</summary>
    public IReadOnlyList<string> Urls { get; private set; } = [];

    public ClusterSilo Silo => _silo!;

    public IEnumerable<Endpoint> Endpoints =>
        ((IEndpointRouteBuilder)_web!).DataSources.SelectMany(source => source.Endpoints);

    public static async Task<Server> StartAsync(ServeSettings settings, CancellationToken cancellation)
    {
        var server = new Server(LoggerFactory.Create(logging =>
        {
            ToConsole(logging, settings.Verbose);
            settings.Exporters?.AddTo(logging);

            // A local batch has its own account of its jobs.
            if (settings.LocalRun is not null)
                logging.SetMinimumLevel(LogLevel.Warning);
        }));
        try
        {
            await server.OpenAsync(settings, cancellation);
            return server;
        }
        catch
        {
            await server.DisposeAsync();
            throw;
        }
    }

    /// <summary>Finishes the requests under way, and then hands the silo's jobs over.</summary>
    public async ValueTask DisposeAsync()
    {
        if (_web is not null)
        {
            await _web.StopAsync();
            await _web.DisposeAsync();
        }

        if (_silo is not null)
            await _silo.DisposeAsync();
        _logging.Dispose();
    }

    private static void ToConsole(ILoggingBuilder logging, bool verbose) => logging
        .AddFilter("Orleans", verbose ? LogLevel.Information : LogLevel.Critical)
        .AddFilter("Polly", LogLevel.None)

        .AddFilter("Microsoft", verbose ? LogLevel.Information : LogLevel.Error)

        // A start that fails is reported once, and without its stack.
        .AddFilter("Microsoft.Extensions.Hosting", verbose ? LogLevel.Information : LogLevel.Critical)
        .AddConsole(console =>
        {
            console.LogToStandardErrorThreshold = LogLevel.Trace;
            console.QueueFullMode = ConsoleLoggerQueueFullMode.DropWrite;
        })
        .AddSimpleConsole(format =>
        {
            format.SingleLine = true;
            format.UseUtcTimestamp = true;
            format.TimestampFormat = "yyyy-MM-ddTHH:mm:ss.fffZ ";
            format.ColorBehavior = LoggerColorBehavior.Disabled;
        });

    private static void Configure(ISiloBuilder builder, ServeSettings settings)
    {
        builder.GuardPorts(settings.Token, settings.Certificates, Product.Version);

        // A silo that runs alone has no peer to tell.
        if (settings is { AdvertisedPort: { } port, Silo.Postgres: not null })
            builder.Configure<EndpointOptions>(endpoints => endpoints.SiloPort = port);
    }

    private async Task OpenAsync(ServeSettings settings, CancellationToken cancellation)
    {
        // Built first, so that a bad certificate shows before the store is touched.
        _web = WebServer.Build(settings, () => _silo!, _logging);
        settings.Exporters?.AddTo(_web);
        SiloSettings silo = settings.Silo with
        {
            TokenHash = settings.Token?.Hash,
            Configure = builder => Configure(builder, settings),
        };
        _silo = await ClusterSilo.StartAsync(silo, _logging, cancellation);
        await _web.StartAsync(cancellation);
        Urls = silo.GatewayPort == 0 || silo.IsSolitary
            ? [.. _web.Urls]
            : [.. _web.Urls, $"orleans://{new IPEndPoint(silo.AdvertisedAddress, silo.GatewayPort)}"];
    }
}
