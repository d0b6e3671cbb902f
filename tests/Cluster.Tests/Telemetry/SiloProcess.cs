using System.Net.Http.Headers;
using System.Text.Json;
using SatCluster.Cluster.Tests.Client;
using SatCluster.Support;

namespace SatCluster.Cluster.Tests.Telemetry;

/// <summary>
/// <c>satcluster serve</c> with one worker and a token, in a process of its own: meters, sources of spans and the
/// environment are all a process's.
/// </summary>
internal sealed class SiloProcess : IDisposable
{
    public const string Token = "a-token-for-the-telemetry-tests";

    private readonly Scratch _folder = new();
    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = false });

    public SiloProcess(string database, Dictionary<string, string>? environment = null)
    {
        _http.BaseAddress = Url;
        _http.DefaultRequestHeaders.Authorization = new AuthenticationHeaderValue("Bearer", Token);
        Tool = Tool.Start(
            _folder,
            new Dictionary<string, string>(environment ?? []) { ["SATCLUSTER_TOKEN"] = Token },
            "serve", "--postgres", database, "--workers", "1", "--urls", Url.OriginalString, "--silo-port", "0",
            "--gateway-port", "0");
    }

    public Uri Url { get; } = new($"http://127.0.0.1:{LoopbackPorts.Take()}");

    public Tool Tool { get; }

    public void WaitUntilReady() => Tool.WaitUntil(() => SiloHealth.IsReady(_http, Url));

    public async Task<JsonElement> GetAsync(string path) =>
        JsonElement.Parse(await _http.GetStringAsync($"/api/v1/{path}"));

    /// <summary>By the command, which keeps trying while the silo is not ready.</summary>
    public Outcome Solve(string formula) => Tool.Shell(
        _folder, $"""SATCLUSTER_TOKEN={Token} "$0" solve "$1" --server {Url}""", _folder.Write("f.cnf", formula));

    /// <summary>Returns the id in the reply.</summary>
    public async Task<string> PostAsync(string path, string body = "", string? traceParent = null)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, $"/api/v1/{path}");
        request.Content = new StringContent(body);
        if (traceParent is not null)
            request.Headers.Add("traceparent", traceParent);
        using HttpResponseMessage response = await _http.SendAsync(request);
        string reply = await response.Content.ReadAsStringAsync();
        Assert.True(response.IsSuccessStatusCode, reply);
        return JsonElement.Parse(reply).GetProperty("id").GetString()!;
    }

    public void Dispose()
    {
        Tool.Dispose();
        _http.Dispose();
        _folder.Dispose();
    }
}
