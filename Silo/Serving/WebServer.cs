using System.Net;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Json;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using SatCluster.Grains.Interfaces.Gateway;
using SatCluster.Remote;
using SatCluster.Remote.Wire;
using SatCluster.Silo.Api;
using SatCluster.Silo.Api.Http;
using SatCluster.Silo.Api.Watching;
using SatCluster.Silo.Dashboard;
using SatCluster.Silo.Guards;
using SatCluster.Silo.Hosting;

namespace SatCluster.Silo.Serving;

/// <summary>Puts the web server together. It reads no configuration file and no variable of the environment.</summary>
internal static class WebServer
{
    // Assumptions travel in the query string.
    private const int LongestRequestLine = 512 << 10;

    public static WebApplication Build(ServeSettings settings, Func<ClusterSilo> silo, ILoggerFactory logging)
    {
        X509Certificate2? own = settings.Certificates?.Load(CertificateFolder.SiloName, CertificateFolder.Serving);
        WebApplicationBuilder builder =
            WebApplication.CreateEmptyBuilder(new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => Listen(kestrel, settings, own));
        builder.Services
            .AddSingleton(logging)
            .AddSingleton<IHostLifetime, GuestLifetime>()
            .AddRoutingCore()
            .AddOpenApi(ApiDescription.Configure)
            .Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(5))
            .Configure<RouteHandlerOptions>(handlers => handlers.ThrowOnBadRequest = true)
            .ConfigureHttpJsonOptions(json =>
            {
                json.SerializerOptions.PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower;
                json.SerializerOptions.NumberHandling = JsonNumberHandling.Strict;
                json.SerializerOptions.TypeInfoResolverChain.Insert(0, WireJson.Default);
                json.SerializerOptions.TypeInfoResolverChain.Insert(1, WatchJson.Default);
            });

        WebApplication web = builder.Build();
        web.Use(new Problems(logging.CreateLogger<Problems>()).InvokeAsync);
        var gateway = new OwnGateway(silo);
        var guard = new HttpGuard(
            settings.Token,
            cancellation => gateway.CallAsync(grain => grain.WhoAmI(), cancellation),
            settings.HttpNeedsCertificate,
            NamesOf(settings, own));
        web.Use(guard.InvokeAsync);
        MapApi(web, gateway, settings);
        MapRoutes(web, silo);
        return web;
    }

    private static void MapApi(WebApplication web, OwnGateway gateway, ServeSettings settings)
    {
        LocalRun? local = settings.LocalRun;
        var api = new GatewayApi(gateway, settings.Limits, settings.Silo.Memory);
        CancellationToken stopping = web.Lifetime.ApplicationStopping;
        JsonSerializerOptions json = web.Services.GetRequiredService<IOptions<JsonOptions>>().Value.SerializerOptions;
        var watch = new WatchApi(gateway, local);
        RouteGroupBuilder routes = web.MapGroup("/api/v1")
            .AddEndpointFilter(Query.RefuseUnknown)
            .AddEndpointFilter(new EarlyRefusals(local));
        new JobRoutes(api, stopping).MapTo(routes.MapGroup("jobs").WithTags("jobs"));
        new BatchRoutes(api, local).MapTo(routes.MapGroup("batches").WithTags("batches"));
        new WatchRoutes(watch).MapTo(routes);
        new EventRoute(watch, json, stopping).MapTo(routes);
        new SessionRoutes(gateway, settings.Token is not null, local)
            .MapTo(routes.MapGroup("session").WithTags("session"));
        new ClusterRoutes(api).MapTo(routes);
        routes.MapRegions();
    }

    private static void MapRoutes(WebApplication web, Func<ClusterSilo> silo)
    {
        web.MapDashboard();
        web.MapGet("/healthz", Health).AllowAnonymous().WithTags("cluster").WithName("getHealth")
            .WithSummary("200 while this silo is a member of its cluster and reaches a store that has room");
        web.MapMethods("/healthz", [HttpMethods.Head], Health).AllowAnonymous().ExcludeFromDescription();
        web.MapOpenApi().AllowAnonymous();

        string Health() => silo().Trouble is { } trouble
            ? throw new ClusterException(HttpStatusCode.ServiceUnavailable, trouble)
            : "ready\n";
    }

    private static List<string> NamesOf(ServeSettings settings, X509Certificate2? own) =>
    [
        "localhost",
        Dns.GetHostName(),
        .. settings.Urls.Select(url => url.Host),
        .. own is null ? [] : CertificateMaker.NamesIn(own),
        .. settings.AllowedHosts,
    ];

    private static void Listen(KestrelServerOptions kestrel, ServeSettings settings, X509Certificate2? own)
    {
        kestrel.AddServerHeader = false;
        kestrel.Limits.MaxRequestBodySize = settings.MaxBodyBytes;
        kestrel.Limits.MaxRequestLineSize = LongestRequestLine;
        foreach (HttpAddress url in settings.Urls)
        {
            if (url.Address is not null)
                kestrel.Listen(url.Address, url.Port, Secure);
            else if (url.IsLoopback)
                kestrel.ListenLocalhost(url.Port, Secure);
            else
                kestrel.ListenAnyIP(url.Port, Secure);

            void Secure(ListenOptions port)
            {
                // HTTP/2 would hold the query string to the far smaller limit of a header.
                port.Protocols = HttpProtocols.Http1;
                if (url.IsEncrypted)
                    port.UseHttps(Tls(settings, own!));
            }
        }
    }

    private static HttpsConnectionAdapterOptions Tls(ServeSettings settings, X509Certificate2 own) => new()
    {
        ServerCertificate = own,
        ClientCertificateMode = settings.HttpNeedsCertificate
            ? ClientCertificateMode.AllowCertificate
            : ClientCertificateMode.NoCertificate,
        ClientCertificateValidation = (caller, _, _) =>
            settings.Certificates!.Trusts(caller, CertificateFolder.Calling),
        OnAuthenticate = (_, tls) =>
            tls.CertificateChainPolicy = settings.Certificates!.PolicyFor(CertificateFolder.Calling),
    };

    private sealed class OwnGateway(Func<ClusterSilo> silo) : IGatewaySource
    {
        public ValueTask<IGatewayGrain> GetAsync(CancellationToken cancellation) => new(silo().Gateway);

        public void Dispose()
        {
        }
    }
}
