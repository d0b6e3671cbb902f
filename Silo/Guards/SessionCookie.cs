using Microsoft.AspNetCore.Http;
using SatCluster.Grains.Interfaces.People;

namespace SatCluster.Silo.Guards;

/// <summary>A browser's sign-in. It holds a session's secret, which can be revoked, and never the token.</summary>
internal static class SessionCookie
{
    public static void Issue(HttpContext http, string secret)
    {
        CookieOptions terms = Terms(http);
        terms.MaxAge = Credential.SessionLifetime;
        http.Response.Cookies.Append(NameFor(http.Request), secret, terms);
    }

    public static string? In(HttpRequest request) => request.Cookies[NameFor(request)];

    public static void Remove(HttpContext http) => http.Response.Cookies.Delete(NameFor(http.Request), Terms(http));

    /// <summary>Cookies know no ports, and two clusters may be tunnelled to one host.</summary>
    private static string NameFor(HttpRequest request) => $"satcluster{request.Host.Port}";

    /// <summary>Behind a proxy that ends TLS, only the page's origin tells that the browser has it.</summary>
    private static CookieOptions Terms(HttpContext http) => new()
    {
        HttpOnly = true,
        SameSite = SameSiteMode.Strict,
        Secure = http.Request.IsHttps
            || http.Request.Headers.Origin.ToString().StartsWith("https:", StringComparison.OrdinalIgnoreCase),
    };
}
