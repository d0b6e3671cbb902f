using System.Net;
using System.Text.Json;
using System.Text.RegularExpressions;
using SatCluster.Cluster.Tests.Client;
using SatCluster.Silo.Guards;
using SatCluster.Support;
using SatCluster.Support.Postgres;
using static SatCluster.Cluster.Tests.Execution.TestCluster;

namespace SatCluster.Cluster.Tests.Telemetry;

public sealed partial class PrometheusTests
{
    [PrometheusFact]
    public async Task Prometheus_scrapes_two_silos_and_answers_every_query_of_the_dashboard_and_the_alerts()
    {
        string database = PostgresServer.Shared.CreateDatabase();
        using SiloProcess first = new(database), second = new(database);
        using var prometheus = new Prometheus([first.Url, second.Url], SiloProcess.Token);
        first.WaitUntilReady();
        second.WaitUntilReady();
        using var stranger = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        Assert.Equal(HttpStatusCode.Unauthorized, (await stranger.GetAsync(new Uri(first.Url, "metrics"))).StatusCode);

        string large = await first.PostAsync("jobs?name=secret-name&strategy=cubes&workers=2", Samples.Hard);
        await UntilAsync(() => prometheus.QueryAsync("satcluster_search_ticks_total > 0"), silos => silos.Length == 2);
        List<string> empty = DashboardQueries();
        Assert.NotEmpty(empty);
        int tinyJobs = 0;
        await UntilAsync(
            async () =>
            {
                await second.PostAsync("jobs?priority=1", Samples.Sat);
                tinyJobs++;
                await Task.Delay(500);
                foreach (string query in empty.ToArray())
                {
                    if (await prometheus.QueryAsync(query) is [_, ..])
                        empty.Remove(query);
                }

                return string.Join('\n', empty);
            },
            left => left.Length == 0);

        await first.PostAsync($"jobs/{large}/cancel");
        await UntilIs(prometheus, "sum(satcluster_jobs_ended_total{status='sat'})", tinyJobs);
        await UntilIs(prometheus, "sum(satcluster_jobs_submitted_total)", tinyJobs + 1);
        await UntilIs(prometheus, "min(satcluster_silos_reporting)", 2);
        string series = (await prometheus.GetAsync("series?match[]={job='satcluster'}")).GetRawText();
        Assert.DoesNotContain(large, series);
        Assert.DoesNotContain("secret-name", series);

        // A rule on a mistyped metric would run, and never fire.
        JsonElement[] rules = await UntilAsync(() => RulesAsync(prometheus), all => all.All(HasRun));
        Assert.All(rules, rule => Assert.Equal("ok", Text(rule, "health")));
        Assert.All(
            MetricName().Matches(string.Join(' ', rules.Select(rule => Text(rule, "query")))),
            name => Assert.Contains($"\"{name}\"", series));

        second.Tool.Signal("TERM");
        await UntilIs(prometheus, $"ALERTS{{alertname='SatClusterSiloDown', instance='{second.Url.Authority}'}}", 1);
    }

    [PrometheusFact]
    public async Task Prometheus_scrapes_a_silo_by_TLS_at_an_address_that_its_certificate_does_not_name()
    {
        using var folder = new Scratch();
        CertificateMaker.Make(folder["certs"], [], TimeSpan.FromDays(1));
        string url = $"https://127.0.0.2:{LoopbackPorts.Take()}";
        using Tool silo = Tool.Start(
            folder,
            new Dictionary<string, string> { ["SATCLUSTER_TOKEN"] = SiloProcess.Token },
            "serve", "--certs", "certs", "--urls", url, "--workers", "1", "--silo-port", "0", "--gateway-port", "0");
        using var prometheus = new Prometheus([new Uri(url)], SiloProcess.Token, folder["certs/ca.crt"]);

        await UntilIs(prometheus, "satcluster_silo_ready", 1);
    }

    [GeneratedRegex(@"\b(satcluster|dotnet)_\w+")]
    private static partial Regex MetricName();

    private static string? Text(JsonElement element, string field) => element.GetProperty(field).GetString();

    private static bool HasRun(JsonElement rule) => Text(rule, "health") != "unknown";

    private static Task<double[]> UntilIs(Prometheus prometheus, string query, double value) =>
        UntilAsync(() => prometheus.QueryAsync(query), values => values.SequenceEqual([value]));

    private static async Task<JsonElement[]> RulesAsync(Prometheus prometheus) =>
        [.. (await prometheus.GetAsync("rules")).GetProperty("groups")[0].GetProperty("rules").EnumerateArray()];

    private static List<string> DashboardQueries() =>
    [
        .. JsonElement.Parse(File.ReadAllText(Prometheus.Deployed("grafana.json")))
            .GetProperty("panels").EnumerateArray()
            .SelectMany(panel => panel.GetProperty("targets").EnumerateArray())
            .Select(target => Text(target, "expr")!.Replace("$__rate_interval", "1m")),
    ];
}
