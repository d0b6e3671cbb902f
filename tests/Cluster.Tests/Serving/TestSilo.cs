using System.Net;
using System.Net.Http.Headers;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using SatCluster.Remote;
using SatCluster.Silo.Api;
using SatCluster.Silo.Hosting;
using SatCluster.Silo.Serving;
using SatCluster.Solver.Formulas;
using SatCluster.Support;

namespace SatCluster.Cluster.Tests.Serving;

/// <summary>What <c>serve</c> runs, inside the test's process, on loopback ports and a store of its own.</summary>
internal sealed class TestSilo : IAsyncDisposable
{
    private readonly Scratch _folder;
    private readonly Server _server;
    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = false, UseCookies = false });

    private TestSilo(Scratch folder, ServeSettings settings, Server server) =>
        (_folder, Settings, _server) = (folder, settings, server);

    public ServeSettings Settings { get; }

    public string Url => _server.Urls[0];

    public string GatewayUrl => _server.Urls[^1];

    public IEnumerable<Endpoint> Endpoints => _server.Endpoints;

    public static async Task<TestSilo> StartAsync(Func<ServeSettings, ServeSettings>? adjust = null)
    {
        var folder = new Scratch();
        var silo = new SiloSettings
        {
            DataFolder = folder["data"],
            Workers = 2,
            SiloPort = LoopbackPorts.Take(),
            GatewayPort = LoopbackPorts.Take(),
        };
        var settings = new ServeSettings(silo, [HttpAddress.Parse("http://127.0.0.1:0")]);
        settings = adjust?.Invoke(settings) ?? settings;
        settings.CheckAccess();
        return new TestSilo(folder, settings, await Server.StartAsync(settings, CancellationToken.None));
    }

    /// <summary>As the command line connects. By default there is no token, whatever the environment holds.</summary>
    public static ClusterClient Connect(string addresses, ClientOptions? options = null)
    {
        options ??= new ClientOptions { Token = null };
        return new ClusterClient(
            addresses, options, url => new GatewayApi(new OrleansConnection(url, options), ReadOptions.Default));
    }

    public Task<Reply> GetAsync(string path, params (string Name, string Value)[] headers) =>
        SendAsync(HttpMethod.Get, path, content: null, headers);

    public Task<Reply> PostAsync(string path, string body = "", params (string Name, string Value)[] headers) =>
        SendAsync(HttpMethod.Post, path, new StringContent(body), headers);

    /// <summary>Makes a batch of the files, and returns its id and those of its jobs.</summary>
    public async Task<(string Batch, string[] Jobs)> StartBatchAsync(
        string query, params (string Name, string Text)[] files)
    {
        Reply reply = await PostFormAsync($"/api/v1/batches/jobs?{query}", files);
        Assert.True(reply.Status == HttpStatusCode.Accepted, reply.Body);
        return (
            reply.Json.GetProperty("batch").GetProperty("id").GetString()!,
            [.. reply.Json.GetProperty("items").EnumerateArray().Select(job => job.GetProperty("id").GetString()!)]);
    }

    public Task<Reply> PostFormAsync(string path, params (string Name, string Text)[] files)
    {
        var form = new MultipartFormDataContent();
        foreach ((string name, string text) in files)
            form.Add(new StringContent(text), "formula", name);
        return SendAsync(HttpMethod.Post, path, form);
    }

    public async Task<Reply> SendAsync(
        HttpMethod method, string path, HttpContent? content, params (string Name, string Value)[] headers)
    {
        using HttpResponseMessage response = await OpenAsync(method, path, content, headers);
        return new Reply(
            response.StatusCode,
            response.Content.Headers.ContentType?.MediaType,
            response.Headers,
            await response.Content.ReadAsStringAsync());
    }

    /// <summary>Returns as soon as the headers are there, as for a stream.</summary>
    public async Task<HttpResponseMessage> OpenAsync(
        HttpMethod method, string path, HttpContent? content, params (string Name, string Value)[] headers)
    {
        using var request = new HttpRequestMessage(method, Url + path) { Content = content };
        foreach ((string name, string value) in headers)
            request.Headers.Add(name, value);
        return await _http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
    }

    public async ValueTask DisposeAsync()
    {
        _http.Dispose();
        await _server.DisposeAsync();
        _folder.Dispose();
    }
}

internal sealed record Reply(HttpStatusCode Status, string? MediaType, HttpResponseHeaders Headers, string Body)
{
    public JsonElement Json => JsonElement.Parse(Body);

    public string? this[string field] => Json.GetProperty(field).GetString();

    public void AssertProblem(HttpStatusCode status, string cause)
    {
        Assert.True(status == Status, $"{Status}: {Body}");
        Assert.Equal("application/problem+json", MediaType);
        Assert.Equal((int)status, Json.GetProperty("status").GetInt32());
        Assert.NotEmpty(this["title"]!);
        Assert.Contains(cause, this["detail"]);
    }
}
