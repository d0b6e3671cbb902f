using System.Net;
using System.Net.Http.Headers;
using System.Net.Http.Json;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json;

namespace SatCluster.Remote.Wire;

/// <summary>A request to make.</summary>
/// <param name="Method">Its verb.</param>
/// <param name="Path">Below <c>/api/v1/</c>, with the query.</param>
internal sealed record Call(HttpMethod Method, string Path)
{
    public Func<Watchdog, HttpContent>? Body { get; init; }

    public string? IdempotencyKey { get; init; }

    /// <summary>How much longer than usual the silo may take to answer.</summary>
    public TimeSpan Leeway { get; init; }
}

/// <summary>Carries requests to one silo, and turns every failure into a <see cref="ClusterException"/>.</summary>
internal sealed class HttpChannel : IDisposable
{
    private const int AskFirstAbove = 32 << 10;
    private const int MostDoublings = 8;

    private static readonly TimeSpan Silence = TimeSpan.FromSeconds(15);

    private readonly HttpClient _http;
    private readonly string _address;

    // Timeouts in a row. Each doubles the next limit, so that a silo that is merely slow gets to finish.
    private int _timeouts;

    public HttpChannel(Uri address, ClientOptions options)
    {
        _address = address.AbsoluteUri.TrimEnd('/');
        string? token = options.CheckedToken();
        _http = new HttpClient(HandlerFor(address, options))
        {
            BaseAddress = new Uri(_address + "/api/v1/"),
            Timeout = Timeout.InfiniteTimeSpan,
        };
        string? version = typeof(HttpChannel).Assembly.GetName().Version?.ToString(3);
        _http.DefaultRequestHeaders.UserAgent.Add(new ProductInfoHeaderValue("SatCluster.Remote", version));
        if (token is not null)
            _http.DefaultRequestHeaders.Authorization = new AuthenticationHeaderValue("Bearer", token);
    }

    public async Task<T> SendAsync<T>(Call call, Func<Stream, Watchdog, Task<T>> read, CancellationToken cancellation)
    {
        using var watchdog = new Watchdog((Silence * (1 << _timeouts)) + call.Leeway, cancellation);
        using var request = new HttpRequestMessage(call.Method, call.Path) { Content = call.Body?.Invoke(watchdog) };
        if (call.IdempotencyKey is not null)
            request.Headers.Add("Idempotency-Key", call.IdempotencyKey);

        // A refusal in the middle of a long upload would arrive as a broken connection, and be retried.
        request.Headers.ExpectContinue = request.Content?.Headers.ContentLength > AskFirstAbove;
        try
        {
            using HttpResponseMessage response = await _http
                .SendAsync(request, HttpCompletionOption.ResponseHeadersRead, watchdog.Token).ConfigureAwait(false);
            if (!response.IsSuccessStatusCode)
                throw await RefusalAsync(response, watchdog.Token).ConfigureAwait(false);

            watchdog.Feed();
            Stream body = await response.Content.ReadAsStreamAsync(watchdog.Token).ConfigureAwait(false);
            T answer = await read(body, watchdog).ConfigureAwait(false);
            _timeouts = 0;
            return answer;
        }
        catch (OperationCanceledException exception) when (!cancellation.IsCancellationRequested)
        {
            if (watchdog.Token.IsCancellationRequested)
                _timeouts = Math.Min(_timeouts + 1, MostDoublings);
            throw new ClusterException(null, $"{_address} does not answer", exception);
        }
        catch (Exception exception) when (exception is HttpRequestException or SocketException)
        {
            // The handler does not wrap the failure of a connection that is reset as soon as it is made.
            throw Unreachable(exception);
        }
        catch (JsonException exception)
        {
            throw new ClusterException(
                HttpStatusCode.NotImplemented, $"{_address} does not answer as a SatCluster silo does", exception);
        }
    }

    public ClusterException Unreachable(Exception cause)
    {
        string hint = (cause as HttpRequestException)?.HttpRequestError switch
        {
            HttpRequestError.SecureConnectionError => " (check certificates, host name and scheme)",
            HttpRequestError.ResponseEnded or HttpRequestError.InvalidResponse => " (check port and scheme)",
            _ => "",
        };
        string reason = cause.GetBaseException().Message.TrimEnd('.');
        return new ClusterException(null, $"cannot reach {_address}: {reason}{hint}", cause);
    }

    public void Dispose() => _http.Dispose();

    private static SocketsHttpHandler HandlerFor(Uri address, ClientOptions options)
    {
        var handler = new SocketsHttpHandler
        {
            AllowAutoRedirect = false,
            UseCookies = false,
            UseProxy = !address.IsLoopback,
            ConnectTimeout = TimeSpan.FromSeconds(5),
            Expect100ContinueTimeout = Silence,

            // A name may come to stand for other silos.
            PooledConnectionLifetime = TimeSpan.FromMinutes(2),
        };
        if (options.CertificateFolder is { } folder)
        {
            var certificates = new CertificateFolder(folder);
            handler.SslOptions.CertificateChainPolicy = certificates.PolicyFor(CertificateFolder.Serving);
            if (certificates.Has(CertificateFolder.ClientName))
            {
                handler.SslOptions.ClientCertificates = new X509CertificateCollection
                {
                    certificates.Load(CertificateFolder.ClientName, CertificateFolder.Calling),
                };
            }
        }

        return handler;
    }

    private async Task<ClusterException> RefusalAsync(HttpResponseMessage response, CancellationToken cancellation)
    {
        Problem? problem = null;
        try
        {
            if (response.Content.Headers.ContentType?.MediaType == Problem.MediaType)
            {
                problem = await response.Content
                    .ReadFromJsonAsync(WireJson.Default.Problem, cancellation).ConfigureAwait(false);
            }
        }
        catch (IOException exception)
        {
            return Unreachable(exception);
        }

        string message = problem?.Detail ?? $"{_address} answered {(int)response.StatusCode} {response.ReasonPhrase}";
        return new ClusterException(response.StatusCode, message)
        {
            Line = problem?.Line,
            RetryAfter = response.Headers.RetryAfter?.Delta,
        };
    }
}
