using System.Net;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using SatCluster.Grains.Interfaces.People;
using SatCluster.Remote;

namespace SatCluster.Silo.Guards;

/// <summary>Metadata: a route takes no cookie in place of the token, so that a sign-in cannot renew itself.</summary>
internal sealed class TokenOnly;

internal static class Callers
{
    /// <summary>Whom the guard has let in.</summary>
    public static Caller Caller(this HttpContext http) => http.Features.GetRequiredFeature<Caller>();
}

/// <summary>Middleware that admits a request, or throws. A route is guarded unless it says otherwise.</summary>
/// <param name="token">The cluster's own. Without one, every caller is the admin.</param>
/// <param name="identify">Asks the gateway whose secret was shown.</param>
/// <param name="needsCertificate">Whether they must show a certificate, which TLS has then checked.</param>
/// <param name="names">The names that stand for this silo; <c>*.domain</c> and <c>*</c> are patterns.</param>
internal sealed class HttpGuard(
    Token? token, Func<CancellationToken, Task<Caller>> identify, bool needsCertificate, IReadOnlyList<string> names)
{
    private const string Bearer = "Bearer ";

    public async Task InvokeAsync(HttpContext http, RequestDelegate next)
    {
        http.Response.Headers.XContentTypeOptions = "nosniff";
        http.Response.Headers.CacheControl = "no-store";
        http.Response.Headers["Cross-Origin-Resource-Policy"] = "same-origin";
        CheckHost(http.Request.Host);
        CheckOrigin(http.Request);
        if (http.GetEndpoint()?.Metadata.GetMetadata<IAllowAnonymous>() is null)
        {
            if (needsCertificate && http.Connection.ClientCertificate is null)
                throw new ClusterException(HttpStatusCode.Forbidden, "this silo needs a client's certificate");

            // The gateway judges every call of this request by it.
            string secret = token is null ? "" : SecretIn(http);
            Credential.Show(secret);

            // The admin can read the metrics of a silo that has lost its cluster.
            http.Features.Set(token?.Matches(secret) == false ? await identify(http.RequestAborted) : Caller.Admin);
        }

        await next(http);
    }

    /// <summary>A browser lets any page post to this machine, but says where the page is from.</summary>
    private static void CheckOrigin(HttpRequest request)
    {
        if ((string?)request.Headers.Origin is { } origin
            && !origin.Equals($"http://{request.Host}", StringComparison.OrdinalIgnoreCase)
            && !origin.Equals($"https://{request.Host}", StringComparison.OrdinalIgnoreCase))
        {
            throw new ClusterException(HttpStatusCode.Forbidden, $"a page from {origin} may not call this silo");
        }
    }

    /// <summary>
    /// A browser adds the cookie for pages on other ports and subdomains too. So it counts only where nothing speaks
    /// for such a page, and for a change only beside the <c>Origin</c> that was checked.
    /// </summary>
    private static bool IsFromOwnPage(HttpRequest request) =>
        (string?)request.Headers["Sec-Fetch-Site"] is null or "same-origin" or "none"
        && (HttpMethods.IsGet(request.Method) || request.Headers.Origin.Count > 0);

    private static string SecretIn(HttpContext http)
    {
        string header = http.Request.Headers.Authorization.ToString();
        if (header.StartsWith(Bearer, StringComparison.OrdinalIgnoreCase))
            return header[Bearer.Length..].Trim();

        bool takesCookie = header.Length == 0 && IsFromOwnPage(http.Request)
            && http.GetEndpoint()?.Metadata.GetMetadata<TokenOnly>() is null;
        return (takesCookie ? SessionCookie.In(http.Request) : null) ?? throw new ClusterException(
            HttpStatusCode.Unauthorized,
            "this silo needs a token: set SATCLUSTER_TOKEN, or send 'Authorization: Bearer TOKEN'");
    }

    private static bool Matches(string pattern, string host) => pattern is ['*', .. var suffix]
        ? host.EndsWith(suffix, StringComparison.OrdinalIgnoreCase)
        : host.Equals(pattern, StringComparison.OrdinalIgnoreCase);

    /// <summary>A page whose name comes to point here has our origin. An address cannot be turned so.</summary>
    private void CheckHost(HostString header)
    {
        string host = header.Host.TrimEnd('.');
        if (!IPAddress.TryParse(host, out _) && !names.Any(name => Matches(name, host)))
        {
            throw new ClusterException(
                HttpStatusCode.Forbidden, $"this silo is not known as '{host}'; serve --allow-host adds a name");
        }
    }
}
