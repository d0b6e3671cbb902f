using System.Net;
using Microsoft.AspNetCore.Http;
using SatCluster.Grains.Interfaces.People;
using SatCluster.Remote;
using SatCluster.Silo.Api.Watching;
using SatCluster.Silo.Guards;

namespace SatCluster.Silo.Api.Http;

/// <summary>Metadata: a route would take jobs from under the command that waits for them.</summary>
internal sealed class NotDuringLocalRun;

/// <summary>A filter for what the gateway cannot know, or would refuse only after the upload was read.</summary>
internal sealed class EarlyRefusals(LocalRun? local) : IEndpointFilter
{
    public ValueTask<object?> InvokeAsync(EndpointFilterInvocationContext context, EndpointFilterDelegate next)
    {
        HttpContext http = context.HttpContext;
        EndpointMetadataCollection route = http.GetEndpoint()!.Metadata;
        if (http.Caller() is { Role: Role.Viewer, Name: var name } && route.OfType<Upload>().Any())
            throw new ClusterException(HttpStatusCode.Forbidden, $"{name} is a viewer, and may not submit");
        if (local is { IsOver: false } && route.GetMetadata<NotDuringLocalRun>() is not null)
            throw new ClusterException(HttpStatusCode.Conflict, "nothing can be deleted during a local run");
        return next(context);
    }
}
