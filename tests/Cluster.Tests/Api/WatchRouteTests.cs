using System.Net;
using System.Net.ServerSentEvents;
using System.Text.Json;
using SatCluster.Cluster.Tests.Serving;
using SatCluster.Remote;
using SatCluster.Silo.Api.Watching;

namespace SatCluster.Cluster.Tests.Api;

[Collection(SharedSilo.Name)]
public sealed class WatchRouteTests(SharedSilo shared)
{
    private const string NoSuch = "00000000000000000000000000000000";

    private readonly TestSilo _silo = shared.Silo;

    [Fact]
    public async Task The_export_has_the_rows_that_the_search_finds_over_more_than_a_page()
    {
        using ClusterClient client = TestSilo.Connect(_silo.Url);
        string batch = (await client.CreateBatchAsync("many")).Id;
        await client.AddToBatchAsync(batch, Enumerable.Range(0, 1100).Select(number =>
            FormulaSource.FromClauses($"{"aAÄä"[number % 4]}{number}", number % 3 == 0 ? [[1], [-1]] : [[1]])));
        await client.WaitForBatchAsync(batch).CountAsync();

        foreach ((string filter, int count) in ((string, int)[])
            [("", 1100), ("name=A", 550), ("name=Ä&status=unsat", 184), ("status=unsat,error", 367), ("name=_", 0)])
        {
            Reply csv = await _silo.GetAsync($"/api/v1/jobs/export?batch={batch}&{filter}");
            JsonElement found = (await _silo.GetAsync($"/api/v1/jobs/search?batch={batch}&limit=1000&{filter}")).Json;

            string[] names = [.. csv.Body.TrimEnd().Split('\n').Skip(1).Select(line => line.Split(',')[0])];
            Assert.Equal("text/csv", csv.MediaType);
            Assert.Equal((count, count), (names.Length, found.GetProperty("total").GetInt32()));
            Assert.Equal(
                names.Take(1000),
                found.GetProperty("items").EnumerateArray().Select(row => row.GetProperty("file").GetString()));
        }

        (await _silo.PostAsync($"/api/v1/batches/{batch}/rerun")).AssertProblem(HttpStatusCode.Conflict, "");
    }

    [Fact]
    public async Task A_topic_is_pushed_at_first_and_then_only_when_it_changes()
    {
        string batch = (await _silo.PostAsync("/api/v1/batches"))["id"]!;
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        using Stream stream = await http.GetStreamAsync($"{_silo.Url}/api/v1/events?watch=jobs&batch={batch}");
        await using IAsyncEnumerator<SseItem<string>> events =
            SseParser.Create(stream).EnumerateAsync().GetAsyncEnumerator();

        Assert.Equal("""jobs {"items":[],"total":0}""", await NextAsync());
        Assert.Equal(["beat {}", "beat {}"], [await NextAsync(), await NextAsync()]);
        using var form = new MultipartFormDataContent { { new StringContent(Samples.Sat), "formula", "pushed.cnf" } };
        await _silo.SendAsync(HttpMethod.Post, $"/api/v1/batches/{batch}/jobs", form);

        string next;
        while ((next = await NextAsync()) == "beat {}")
            continue;
        Assert.Contains("pushed.cnf", next);

        async Task<string> NextAsync()
        {
            Assert.True(await events.MoveNextAsync());
            return $"{events.Current.EventType} {events.Current.Data}";
        }
    }

    [Theory]
    [InlineData("jobs/search?sort=size", HttpStatusCode.BadRequest, "seconds")]
    [InlineData("jobs/search?sort=-", HttpStatusCode.BadRequest, "sort")]
    [InlineData("jobs/search?status=sat,done", HttpStatusCode.BadRequest, "not 'done'")]
    [InlineData("jobs/search?offset=-1", HttpStatusCode.BadRequest, "offset")]
    [InlineData("jobs/search?limit=0", HttpStatusCode.BadRequest, "1000")]
    [InlineData("jobs/export?sort=name", HttpStatusCode.BadRequest, "unknown parameter")]
    [InlineData($"jobs/export?batch={NoSuch}", HttpStatusCode.NotFound, "no batch")]
    [InlineData($"batches/{NoSuch}/cactus", HttpStatusCode.NotFound, "no batch")]
    [InlineData("cluster/activity?span=0", HttpStatusCode.BadRequest, "86400")]
    [InlineData("events", HttpStatusCode.BadRequest, "watch")]
    [InlineData("events?watch=all", HttpStatusCode.BadRequest, "activity")]
    [InlineData("events?watch=jobs,progress", HttpStatusCode.BadRequest, "batch=")]
    [InlineData($"events?watch=detail&job={NoSuch}", HttpStatusCode.NotFound, "no job")]
    public async Task A_mistake_is_named(string path, HttpStatusCode status, string cause) =>
        (await _silo.GetAsync($"/api/v1/{path}")).AssertProblem(status, cause);

    [Fact]
    public async Task The_page_has_a_strict_policy_and_an_unchanged_file_is_not_sent_again()
    {
        Reply page = await _silo.GetAsync("/");

        string policy = Assert.Single(page.Headers.GetValues("Content-Security-Policy"));
        Assert.StartsWith("default-src 'none'; script-src 'self';", policy);
        Assert.DoesNotContain("unsafe", policy);
        Reply again = await _silo.GetAsync("/", ("If-None-Match", $"{page.Headers.ETag}"));
        Assert.Equal(HttpStatusCode.NotModified, again.Status);
        (await _silo.GetAsync("/assets/none.js")).AssertProblem(HttpStatusCode.NotFound, "no route");
    }

    [Fact]
    public void A_local_runs_unread_files_count_as_queued_and_as_time_left_until_it_is_cancelled()
    {
        int stops = 0;
        var run = new LocalRun(() => stops++) { Batch = "ours" };
        var stored = new BatchStanding("ours", "", default, new StateCounts { Queued = 10 }, 1, 2, 5, 0);
        run.AddUnread(90);
        run.Cancel("another");

        Assert.Equal((100, 50, 0), (run.Complete(stored).Jobs.Queued, run.Complete(stored).SecondsLeft, stops));
        Assert.Equal(10, run.Complete(stored with { Id = "another" }).Jobs.Queued);
        run.Cancel("ours");
        Assert.Equal((10, 5, 1), (run.Complete(stored).Jobs.Queued, run.Complete(stored).SecondsLeft, stops));
    }
}
