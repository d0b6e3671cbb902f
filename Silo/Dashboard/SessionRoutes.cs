using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using SatCluster.Remote;
using SatCluster.Silo.Api;
using SatCluster.Silo.Api.Watching;
using SatCluster.Silo.Guards;
using SatCluster.Silo.Rows;

namespace SatCluster.Silo.Dashboard;

/// <summary>What a page needs to know of the silo that serves it, and of its visitor.</summary>
/// <param name="Version">The silo's.</param>
/// <param name="Guarded">Whether it has a token.</param>
/// <param name="LocalBatch">The id of the batch of <c>batch --dashboard</c>.</param>
/// <param name="User">The caller's name.</param>
/// <param name="Role">The caller's role.</param>
internal sealed record Session(string Version, bool Guarded, string? LocalBatch, string User, UserRole Role);

/// <summary>Signs a browser in and out. Without a token there is no cookie, and nothing to sign in to.</summary>
internal sealed class SessionRoutes(IGatewaySource source, bool isGuarded, LocalRun? local)
{
    public void MapTo(RouteGroupBuilder session)
    {
        session.MapGet("", Describe).WithName("getSession").WithSummary("The name and role of a caller who is let in");
        session.MapPost("", SignInAsync).WithName("signIn").WithSummary("Exchange the bearer token for a cookie")
            .WithMetadata(new TokenOnly());
        session.MapDelete("", SignOutAsync).WithName("signOut")
            .WithSummary("End the sign-in, in every copy of its cookie and with all its streams");
    }

    private Session Describe(HttpContext http) =>
        new(Product.Version, isGuarded, local?.Batch, http.Caller().Name, (UserRole)http.Caller().Role);

    private async Task<Session> SignInAsync(HttpContext http, CancellationToken cancellation)
    {
        if (isGuarded)
            SessionCookie.Issue(http, await source.CallAsync(gateway => gateway.OpenSession(), cancellation));
        return Describe(http);
    }

    private async Task<NoContent> SignOutAsync(HttpContext http, CancellationToken cancellation)
    {
        if (isGuarded)
            await source.DoAsync(gateway => gateway.CloseSession(), cancellation);
        SessionCookie.Remove(http);
        return TypedResults.NoContent();
    }
}
