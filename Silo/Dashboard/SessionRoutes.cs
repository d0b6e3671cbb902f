using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using SatCluster.Silo.Api.Watching;
using SatCluster.Silo.Guards;
using SatCluster.Silo.Rows;

namespace SatCluster.Silo.Dashboard;

/// <summary>What a page needs to know of the silo that serves it.</summary>
/// <param name="Version">The silo's.</param>
/// <param name="Guarded">Whether it has a token.</param>
/// <param name="LocalBatch">The id of the batch of <c>batch --dashboard</c>.</param>
internal sealed record Session(string Version, bool Guarded, string? LocalBatch);

/// <summary>Signs a browser in and out. Without a token there is no cookie, and nothing to sign in to.</summary>
internal sealed class SessionRoutes(SessionCookie? cookie, LocalRun? local)
{
    public void MapTo(RouteGroupBuilder session)
    {
        session.MapGet("", Describe).WithName("getSession").WithSummary("200 for a caller who is let in");
        session.MapPost("", SignIn).WithName("signIn").WithSummary("Exchange the bearer token for a cookie")
            .WithMetadata(new TokenOnly());
        session.MapDelete("", SignOut).WithName("signOut").WithSummary("Remove the cookie");
    }

    private static NoContent SignOut(HttpContext http)
    {
        SessionCookie.Remove(http);
        return TypedResults.NoContent();
    }

    private Session Describe() => new(Product.Version, cookie is not null, local?.Batch);

    private Session SignIn(HttpContext http)
    {
        cookie?.Issue(http);
        return Describe();
    }
}
