using System.Buffers.Text;
using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace SatCluster.Silo.Guards;

/// <summary>
/// A browser's sign-in: a time of expiry, signed with the token. It does not hold the token, every silo of the cluster
/// can check it, and a new token ends them all.
/// </summary>
internal sealed class SessionCookie(Token token, TimeProvider clock)
{
    public static readonly TimeSpan Lifetime = TimeSpan.FromHours(12);

    public static void Remove(HttpContext http) => http.Response.Cookies.Delete(NameFor(http.Request), Terms(http));

    public void Issue(HttpContext http)
    {
        CookieOptions terms = Terms(http);
        terms.MaxAge = Lifetime;
        http.Response.Cookies.Append(
            NameFor(http.Request), ValueFor((clock.GetUtcNow() + Lifetime).ToUnixTimeSeconds()), terms);
    }

    public bool IsIn(HttpRequest request) =>
        request.Cookies[NameFor(request)] is { } offered
        && long.TryParse(offered.Split('.')[0], NumberStyles.None, CultureInfo.InvariantCulture, out long expiry)
        && CryptographicOperations.FixedTimeEquals(
            Encoding.UTF8.GetBytes(offered), Encoding.UTF8.GetBytes(ValueFor(expiry)))
        && clock.GetUtcNow().ToUnixTimeSeconds() < expiry;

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

    /// <summary>No message that <see cref="TokenHandshake"/> signs starts with a letter.</summary>
    private string ValueFor(long expiry) =>
        $"{expiry}.{Base64Url.EncodeToString(token.Sign(Encoding.ASCII.GetBytes($"session until {expiry}")))}";
}
