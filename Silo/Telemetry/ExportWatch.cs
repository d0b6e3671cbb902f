using System.Diagnostics;
using System.Net.Http.Headers;
using SatCluster.Silo.CommandLine;

namespace SatCluster.Silo.Telemetry;

/// <summary>
/// Tells on standard error of one signal's failed exports. The SDK tells only an event source, and those are off so
/// that <c>solve</c> starts quickly. It sends one request at a time.
/// </summary>
internal sealed class ExportWatch : HttpMessageHandler
{
    private const int LongestReply = 1 << 22;

    private static readonly TimeSpan ReminderPause = TimeSpan.FromMinutes(5);

    private readonly string _signal;
    private readonly HttpClient _client;
    private long _failures;
    private long _toldAt;

    private ExportWatch(string signal, HttpClient client) => (_signal, _client) = (signal, client);

    /// <summary>Wraps the SDK's own client, which has the certificates and the timeout.</summary>
    public static HttpClient Around(HttpClient client, string signal)
    {
        client.MaxResponseContentBufferSize = LongestReply;
        return new HttpClient(new ExportWatch(signal, client)) { Timeout = client.Timeout };
    }

    protected override HttpResponseMessage Send(HttpRequestMessage request, CancellationToken cancellationToken) =>
        WatchAsync(request, copy => Task.FromResult(_client.Send(copy, cancellationToken))).GetAwaiter().GetResult();

    protected override Task<HttpResponseMessage> SendAsync(
        HttpRequestMessage request, CancellationToken cancellationToken) =>
        WatchAsync(request, copy => _client.SendAsync(copy, cancellationToken));

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            _client.Dispose();
        base.Dispose(disposing);
    }

    /// <summary>A request can pass through only one client.</summary>
    private static HttpRequestMessage Copy(HttpRequestMessage request)
    {
        var copy = new HttpRequestMessage(request.Method, request.RequestUri)
        {
            Content = request.Content,
            Version = request.Version,
            VersionPolicy = request.VersionPolicy,
        };
        foreach ((string name, HeaderStringValues values) in request.Headers.NonValidated)
            copy.Headers.TryAddWithoutValidation(name, values);
        return copy;
    }

    private static string? RefusalIn(HttpResponseMessage response)
    {
        if (!response.IsSuccessStatusCode)
            return $"it answered {(int)response.StatusCode} {response.ReasonPhrase}";

        return Grpc("grpc-status") is { } status and not "0"
            ? $"it answered gRPC status {status} {Uri.UnescapeDataString(Grpc("grpc-message") ?? "")}".TrimEnd()
            : null;

        string? Grpc(string name) =>
            response.Headers.TryGetValues(name, out IEnumerable<string>? values)
            || response.TrailingHeaders.TryGetValues(name, out values) ? values.First() : null;
    }

    private async Task<HttpResponseMessage> WatchAsync(
        HttpRequestMessage request, Func<HttpRequestMessage, Task<HttpResponseMessage>> send)
    {
        // The rest of a URL may hold a secret.
        string collector = request.RequestUri!.Authority;
        try
        {
            HttpResponseMessage response = await send(Copy(request)).ConfigureAwait(false);
            Tell(collector, RefusalIn(response));
            return response;
        }
        catch (Exception failure)
        {
            bool isLate = failure is OperationCanceledException;
            Tell(collector, isLate ? "it did not answer in time" : failure.GetBaseException().Message);
            throw;
        }
    }

    private void Tell(string collector, string? failure)
    {
        if (failure is null)
        {
            if (_failures > 0)
                Messages.Note($"satcluster: {_signal} reach {collector} again; failed exports: {_failures}");
            _failures = 0;
        }
        else if (++_failures == 1 || Stopwatch.GetElapsedTime(_toldAt) >= ReminderPause)
        {
            _toldAt = Stopwatch.GetTimestamp();
            Messages.Warning($"cannot export {_signal} to {collector}: {failure}");
        }
    }
}
