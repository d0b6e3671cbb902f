using System.Text.Json;
using SatCluster.Cluster.Tests.Client;
using SatCluster.Support;

namespace SatCluster.Cluster.Tests.Releases;

/// <summary>The current build's <c>serve</c>, with a release's plugin file. It is killed when disposed of.</summary>
internal sealed class ServeProcess : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    private readonly Tool _tool;

    /// <param name="release">Gives the folder to run in.</param>
    /// <param name="store">The option that names the store, with its value.</param>
    /// <param name="workers">With none, the jobs stay as they are.</param>
    public ServeProcess(Release release, string store, int workers)
    {
        var url = new Uri($"http://127.0.0.1:{LoopbackPorts.Take()}");
        Http.BaseAddress = new Uri(url, "/api/v1/");
        _tool = release.Start(
            $"serve {store} --workers {workers} --urls {url.OriginalString} --silo-port 0 --gateway-port 0"
            + " --plugins plugins.json");
        try
        {
            _tool.WaitUntil(() => SiloHealth.IsReady(Http, url));
        }
        catch (Exception cause)
        {
            _tool.Signal("KILL");
            string errors = _tool.Wait().Errors;
            Dispose();
            throw new InvalidOperationException($"The silo did not start: {errors}", cause);
        }
    }

    /// <summary>Relative paths start below <c>/api/v1</c>.</summary>
    public HttpClient Http { get; } = new(new SocketsHttpHandler { UseProxy = false });

    public async Task<JsonElement> GetAsync(string path) => JsonElement.Parse(await Http.GetByteArrayAsync(path));

    /// <summary>Returns the job's id.</summary>
    public async Task<string> SubmitAsync(string path, string query, string? idempotencyKey = null)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, $"jobs?name={Path.GetFileName(path)}&{query}");
        request.Content = new ByteArrayContent(await File.ReadAllBytesAsync(path));
        if (idempotencyKey is not null)
            request.Headers.Add("Idempotency-Key", idempotencyKey);
        using HttpResponseMessage response = await Http.SendAsync(request);
        string reply = await response.Content.ReadAsStringAsync();
        Assert.True(response.IsSuccessStatusCode, reply);
        return JsonElement.Parse(reply).Text("id");
    }

    /// <summary>The job's row, with its model, once it has none of these statuses.</summary>
    public async Task<JsonElement> RowAfterAsync(string id, params string[] statuses)
    {
        long deadline = Environment.TickCount64 + (long)Patience.TotalMilliseconds;
        while (true)
        {
            JsonElement row = await GetAsync($"jobs/{id}?model=true");
            if (!statuses.Contains(row.Text("status")))
                return row;
            Assert.True(Environment.TickCount64 < deadline, $"The job stays as it is: {row}");
            await Task.Delay(100);
        }
    }

    public void Dispose()
    {
        _tool.Dispose();
        Http.Dispose();
    }
}
