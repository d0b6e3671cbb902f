using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using SatCluster.Remote;
using SatCluster.Remote.Wire;

namespace SatCluster.Silo.Api.Http;

/// <summary>The routes that concern the whole cluster: its silos, its names and its users.</summary>
internal sealed class ClusterRoutes(GatewayApi api)
{
    public void MapTo(RouteGroupBuilder routes)
    {
        routes.MapGet("cluster", api.GetClusterAsync).WithTags("cluster").WithName("getCluster")
            .WithSummary("The silos, and counts of all jobs");
        routes.MapGet("find", FindAsync).WithTags("cluster").WithName("find")
            .WithSummary("The one job or batch that a text stands for; 409 names several")
            .Takes("text", "string", "A name, an id, or at least four digits from the start of one");

        RouteGroupBuilder users = routes.MapGroup("users").WithTags("users");
        users.MapGet("", api.ListUsersAsync).WithName("listUsers").WithSummary("The users, for an admin");
        users.MapPost("", AddUserAsync).WithName("addUser").WithSummary("Add a user. Only this answer has their token")
            .Takes("name", "string", "The owner of their jobs")
            .Takes("role", "string", "admin, user or viewer; user by default");
        users.MapDelete("{name}", RemoveUserAsync).WithName("removeUser")
            .WithSummary("Revoke a user's token, and end their sign-ins and streams. Their jobs stay");
    }

    private Task<Found> FindAsync(HttpRequest request, CancellationToken cancellation) =>
        api.FindAsync(request.Text("text") ?? throw Checks.Invalid("what to find goes into ?text="), cancellation);

    private async Task<Created<UserInfo>> AddUserAsync(HttpRequest request, CancellationToken cancellation)
    {
        string name = request.Text("name") ?? throw Checks.Invalid("the user's name goes into ?name=");
        UserRole role = Checks.Choice<UserRole>("role", request.Text("role") ?? "user");
        return TypedResults.Created((string?)null, await api.AddUserAsync(name, role, cancellation));
    }

    private async Task<NoContent> RemoveUserAsync(string name, CancellationToken cancellation)
    {
        await api.RemoveUserAsync(name, cancellation);
        return TypedResults.NoContent();
    }
}
