using System.Net;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Extensions.Logging;
using SatCluster.Remote;
using SatCluster.Remote.Wire;

namespace SatCluster.Silo.Api.Http;

/// <summary>Middleware that turns every refusal and failure into an RFC 9457 problem document.</summary>
internal sealed partial class Problems(ILogger log)
{
    public async Task InvokeAsync(HttpContext http, RequestDelegate next)
    {
        ClusterException refusal;
        try
        {
            await next(http);
            if (http.Response is { HasStarted: true } or { StatusCode: < 400 })
                return;

            refusal = Explain(http);
        }
        catch (Exception) when (http.RequestAborted.IsCancellationRequested)
        {
            return;
        }
        catch (Exception failure)
        {
            refusal = Explain(http, failure);
        }

        // Half a proof must not look like a whole one.
        if (http.Response.HasStarted)
            http.Abort();
        else
            await WriteAsync(http.Response, refusal);
    }

    private static Task WriteAsync(HttpResponse response, ClusterException refusal)
    {
        int status = response.StatusCode = (int)(refusal.StatusCode ?? HttpStatusCode.ServiceUnavailable);
        if (refusal.IsTransient)
            response.Headers.RetryAfter = "1";
        if (status == StatusCodes.Status401Unauthorized)
            response.Headers.WWWAuthenticate = "Bearer";

        var problem = new Problem(
            "about:blank", ReasonPhrases.GetReasonPhrase(status), status, refusal.Message, refusal.Line);
        return response.WriteAsJsonAsync(problem, options: null, Problem.MediaType);
    }

    /// <summary>The framework's own refusals have a status and nothing else.</summary>
    private static ClusterException Explain(HttpContext http) => new(
        (HttpStatusCode)http.Response.StatusCode,
        http.Response.StatusCode switch
        {
            StatusCodes.Status404NotFound => $"there is no route {http.Request.Path}; /openapi/v1.json lists them",
            StatusCodes.Status405MethodNotAllowed => $"this route takes {http.Response.Headers.Allow}",
            StatusCodes.Status413PayloadTooLarge => TooLarge(http),
            StatusCodes.Status415UnsupportedMediaType => "this route takes Content-Type: application/json",
            _ => "the request cannot be read",
        });

    private static string TooLarge(HttpContext http) =>
        "the request's body is larger than the limit of "
        + $"{http.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize} bytes";

    [LoggerMessage(LogLevel.Error, "{Route} failed")]
    private static partial void LogFailure(ILogger log, string? route, Exception failure);

    private ClusterException Explain(HttpContext http, Exception failure)
    {
        switch (failure)
        {
            case ClusterException refusal:
                return refusal;
            case BadHttpRequestException { StatusCode: StatusCodes.Status413PayloadTooLarge }:
                return new ClusterException(HttpStatusCode.RequestEntityTooLarge, TooLarge(http));
            case BadHttpRequestException bad:
                return new ClusterException((HttpStatusCode)bad.StatusCode, (bad.InnerException ?? bad).Message);
            case OperationCanceledException or ConnectionResetException:
                return new ClusterException(HttpStatusCode.ServiceUnavailable, "this silo is stopping");
            default:
                LogFailure(log, http.GetEndpoint()?.DisplayName, failure);
                return new ClusterException(HttpStatusCode.InternalServerError, "internal error; see the silo's log");
        }
    }
}
