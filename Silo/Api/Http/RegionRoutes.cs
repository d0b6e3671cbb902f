using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using SatCluster.Remote;

namespace SatCluster.Silo.Api.Http;

/// <summary>The private route of version 0.1's <c>enumerate --server</c>, which tells its user what to do.</summary>
internal static class RegionRoutes
{
    public static void MapRegions(this RouteGroupBuilder routes) => routes
        .MapPost("regions", IResult () => throw new ClusterException(
            HttpStatusCode.Gone, "this cluster counts and lists by jobs: upgrade the satcluster command"))
        .WithTags("cluster").WithName("exchangeRegions")
        .WithSummary("Answers 410. Submit a job with kind=count or kind=list")
        .Takes("silo", "string", "Not used");
}
