using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;

namespace SatCluster.Silo.Api.Http;

/// <summary>The route by which <c>enumerate --server</c> reaches a silo's workers.</summary>
internal static class RegionRoutes
{
    // Under the size of an Orleans message.
    private const int MostBytes = 64 << 20;

    public static void MapRegions(this RouteGroupBuilder routes, GatewayApi api)
    {
        routes.MapPost("regions", ExchangeAsync).WithTags("cluster").WithName("exchangeRegions")
            .WithSummary("One message of enumerate or hypergraph --server. The bytes are private to those commands")
            .Produces<byte[]>(contentType: "application/json")
            .WithMetadata(Upload.Message, new RequestSizeLimitAttribute(MostBytes))
            .Takes("silo", "string", "The address of the silo that is to answer");

        async Task<IResult> ExchangeAsync(HttpRequest request, CancellationToken cancellation)
        {
            string silo = request.Text("silo") ?? throw Checks.Invalid("the silo's address goes into ?silo=");
            using var body = new MemoryStream();
            await request.Body.CopyToAsync(body, cancellation);
            return Results.Json(await api.ExchangeRegionsAsync(silo, body.ToArray(), cancellation));
        }
    }
}
