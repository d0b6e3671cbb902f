using System.Diagnostics;
using System.Net.Sockets;
using System.Text.Json;
using System.Text.RegularExpressions;
using SatCluster.Support;
using SatCluster.Support.Postgres;

namespace SatCluster.Cluster.Tests.Telemetry;

/// <summary>A real Prometheus on loopback, with the files of <c>deploy/monitoring</c> and a scrape a second.</summary>
internal sealed partial class Prometheus : IDisposable
{
    private static readonly Lazy<string> Program = new(Locate);

    private readonly Scratch _folder = new();
    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = false });
    private readonly Process _process;

    public Prometheus(IEnumerable<Uri> silos, string token, string? authority = null)
    {
        string settings = File.ReadAllText(Deployed("prometheus.yml"));
        Assert.Single(Targets().Matches(settings));
        settings = Targets().Replace(settings, $"targets: [{string.Join(", ", silos.Select(url => url.Authority))}]")
            .Replace("15s", "1s").Replace("# authorization", "authorization");
        if (authority is not null)
        {
            settings = settings.Replace("# scheme", "scheme").Replace("# tls_config", "tls_config");
            File.Copy(authority, _folder["ca.crt"]);
        }

        _folder.Write("token", token);
        File.Copy(Deployed("alerts.yml"), _folder["alerts.yml"]);

        _http.BaseAddress = new Uri($"http://127.0.0.1:{LoopbackPorts.Take()}/api/v1/");
        string[] arguments =
        [
            $"--config.file={_folder.Write("prometheus.yml", settings)}",
            $"--storage.tsdb.path={_folder["data"]}",
            $"--web.listen-address={_http.BaseAddress.Authority}",
            "--log.level=error",
        ];
        _process = Process.Start(new ProcessStartInfo(Program.Value, arguments) { RedirectStandardError = true })!;
    }

    public static string Deployed(string name) => Path.Join(AppContext.BaseDirectory, "monitoring", name);

    public static string? ReasonToSkip() => Prerequisite.ReasonToSkip("Prometheus", () => Program.Value);

    /// <summary>The data of a reply. It waits for the server to start, and fails on any refusal after that.</summary>
    public async Task<JsonElement> GetAsync(string path)
    {
        for (long start = Stopwatch.GetTimestamp(); ; await Task.Delay(100))
        {
            if (_process.HasExited)
                Assert.Fail($"Prometheus has ended: {await _process.StandardError.ReadToEndAsync()}");
            Assert.True(Stopwatch.GetElapsedTime(start) < TimeSpan.FromMinutes(1), "Prometheus does not start.");
            try
            {
                using HttpResponseMessage response = await _http.GetAsync(path);
                string body = await response.Content.ReadAsStringAsync();
                if (response.StatusCode == System.Net.HttpStatusCode.ServiceUnavailable)
                    continue;

                Assert.True(response.IsSuccessStatusCode, $"{path}: {body}");
                return JsonElement.Parse(body).GetProperty("data");
            }
            catch (Exception exception) when (exception is HttpRequestException or SocketException)
            {
                // It is not listening yet.
            }
        }
    }

    /// <summary>The value of each series that has one.</summary>
    public async Task<double[]> QueryAsync(string query) =>
    [
        .. (await GetAsync($"query?query={Uri.EscapeDataString(query)}")).GetProperty("result").EnumerateArray()
            .Select(series => double.TryParse(series.GetProperty("value")[1].GetString(), out double value)
                ? value
                : double.NaN)
            .Where(double.IsFinite),
    ];

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
        _http.Dispose();
        _folder.Dispose();
    }

    [GeneratedRegex(@"targets: \[.*\]")]
    private static partial Regex Targets();

    private static string Locate()
    {
        try
        {
            return Executables.Find("prometheus")
                ?? Path.Join(DebianPackages.Fetch("prometheus"), "usr/bin/prometheus");
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new IOException(
                $"Prometheus is not on PATH, and apt-get could not fetch it ({exception.Message.Trim()}).", exception);
        }
    }
}

/// <summary>A test that needs <see cref="Prometheus"/> and a <see cref="PostgresServer"/>.</summary>
internal sealed class PrometheusFactAttribute : FactAttribute
{
    public PrometheusFactAttribute() => Skip = PostgresPrograms.ReasonToSkip() ?? Prometheus.ReasonToSkip();
}
