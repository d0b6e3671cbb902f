using System.IO.Compression;
using System.Reflection;
using System.Security.Cryptography;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Net.Http.Headers;

namespace SatCluster.Silo.Dashboard;

/// <summary>Serves the page and its scripts out of this assembly. They hold no data, so they need no token.</summary>
internal static class DashboardFiles
{
    private const string Prefix = "web/";

    // With trusted types, the browser itself refuses any text that is written into the page as HTML.
    private const string Policy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
        + "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
        + "require-trusted-types-for 'script'; trusted-types default";

    private static readonly Assembly Home = typeof(DashboardFiles).Assembly;

    // Windows builds put backslashes into the names.
    private static readonly Dictionary<string, Lazy<Asset>> Assets = Home.GetManifestResourceNames()
        .Where(name => name.StartsWith(Prefix, StringComparison.Ordinal))
        .ToDictionary(name => name[Prefix.Length..].Replace('\\', '/'), name => new Lazy<Asset>(() => Load(name)));

    public static void MapDashboard(this IEndpointRouteBuilder web)
    {
        string[] methods = [HttpMethods.Get, HttpMethods.Head];
        RouteGroupBuilder files = web.MapGroup("").AllowAnonymous().ExcludeFromDescription();
        files.MapMethods("/", methods, http => SendAsync(http, "index.html"));
        files.MapMethods("/assets/{**name}", methods, http => SendAsync(http, $"{http.GetRouteValue("name")}"));
    }

    private static Task SendAsync(HttpContext http, string name)
    {
        if (!Assets.TryGetValue(name, out Lazy<Asset>? found))
            return Results.NotFound().ExecuteAsync(http);

        (Asset asset, IHeaderDictionary headers) = (found.Value, http.Response.Headers);
        headers.ContentSecurityPolicy = Policy;
        headers["Referrer-Policy"] = "same-origin";
        headers["Cross-Origin-Opener-Policy"] = "same-origin";
        headers.CacheControl = "no-cache";
        headers.Vary = HeaderNames.AcceptEncoding;
        bool takesGzip =
            http.Request.GetTypedHeaders().AcceptEncoding.Any(coding => coding.Value == "gzip" && coding.Quality != 0);
        if (takesGzip)
            headers.ContentEncoding = "gzip";
        return Results.Bytes(takesGzip ? asset.Gzip : asset.Plain, asset.Type, entityTag: asset.Tag).ExecuteAsync(http);
    }

    private static Asset Load(string resource)
    {
        using Stream source = Home.GetManifestResourceStream(resource)!;
        byte[] plain = new byte[source.Length];
        source.ReadExactly(plain);

        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
            gzip.Write(plain);

        string type = Path.GetExtension(resource) switch
        {
            ".html" => "text/html",
            ".css" => "text/css",
            ".js" => "text/javascript",
            ".svg" => "image/svg+xml",
            _ => "text/plain",
        };
        var tag = new EntityTagHeaderValue($"\"{Convert.ToHexStringLower(SHA256.HashData(plain), 0, 12)}\"", true);
        return new Asset(plain, packed.ToArray(), $"{type}; charset=utf-8", tag);
    }

    private sealed record Asset(byte[] Plain, byte[] Gzip, string Type, EntityTagHeaderValue Tag);
}
