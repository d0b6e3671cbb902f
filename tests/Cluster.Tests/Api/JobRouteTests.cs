using System.Net;
using System.Text;
using System.Text.Json;
using SatCluster.Cluster.Tests.Serving;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Proofs.Checking;

namespace SatCluster.Cluster.Tests.Api;

[Collection(SharedSilo.Name)]
public sealed class JobRouteTests(SharedSilo shared)
{
    private const string Jobs = "/api/v1/jobs";

    private readonly TestSilo _silo = shared.Silo;

    [Fact]
    public async Task A_job_is_accepted_and_gives_its_row_and_model()
    {
        Reply accepted =
            await _silo.PostAsync($"{Jobs}?name=a%20b.cnf&timeout=&priority=3&strategy=&seed=7", Samples.Sat);

        Assert.Equal(HttpStatusCode.Accepted, accepted.Status);
        Assert.Equal($"{Jobs}/{accepted["id"]}", accepted.Headers.Location?.ToString());
        Reply row = await EndOfAsync(accepted, "&model=true");
        Assert.Equal(("a b.cnf", "sat", accepted["id"]), (row["file"], row["status"], row["id"]));
        Assert.Equal((3, 7), (row.Json.GetProperty("priority").GetInt32(), row.Json.GetProperty("seed").GetInt32()));
        Assert.Equal("[1,-2,3]", row.Json.GetProperty("model").GetRawText());
        Assert.Equal("v 1 -2 3 0\n", (await _silo.GetAsync($"{Jobs}/{row["id"]}/model")).Body);
        (await _silo.GetAsync($"{Jobs}/{row["id"]}/proof")).AssertProblem(HttpStatusCode.NotFound, "no proof");
    }

    [Fact]
    public async Task A_list_shows_a_paused_job_as_queued_only_to_the_client_of_the_first_release()
    {
        (string batch, string[] jobs) = await _silo.StartBatchAsync("name=paused", ("endless.cnf", Samples.Endless));
        await _silo.PostAsync($"{Jobs}/{jobs[0]}/pause");
        string list = $"{Jobs}?batch={batch}&limit=10";

        Reply[] replies = [await _silo.GetAsync(list), await _silo.GetAsync(list, ("User-Agent", "curl/8"))];
        await _silo.PostAsync($"{Jobs}/{jobs[0]}/cancel");

        Assert.Equal(
            ["queued", "paused"],
            replies.Select(reply => reply.Json.GetProperty("items")[0].GetProperty("status").GetString()));
    }

    [Fact]
    public async Task A_long_model_gives_every_variable_once_in_short_lines()
    {
        Reply row = await EndOfAsync(await _silo.PostAsync(Jobs, "p cnf 100000 1\n99999 0\n"));

        string[] lines = (await _silo.GetAsync($"{Jobs}/{row["id"]}/model")).Body.TrimEnd().Split('\n');
        Assert.All(lines, line => Assert.Matches("^v .{1,78}$", line));
        int[] literals = [.. lines.SelectMany(line => line[2..].Split(' ')).Select(int.Parse)];
        Assert.Equal([.. Enumerable.Range(1, 100_000), 0], literals.Select(Math.Abs));
        Assert.Contains(99_999, literals);
    }

    [Fact]
    public async Task A_compressed_formula_gives_a_proof_that_checks()
    {
        string path = Samples.Example("pigeons.cnf");
        using var body = new ByteArrayContent(Samples.Gzip(File.ReadAllBytes(path)));

        Reply row = await EndOfAsync(await _silo.SendAsync(HttpMethod.Post, $"{Jobs}?proof=true", body));

        Assert.Equal("unsat", row["status"]);
        using var proof = new MemoryStream(Encoding.ASCII.GetBytes((await _silo.GetAsync(row["proof"]!)).Body));
        Assert.True(ProofChecker.Check(Formula.Read(path), proof, [], CancellationToken.None).Holds);
        (await _silo.GetAsync($"{Jobs}/{row["id"]}/model")).AssertProblem(HttpStatusCode.NotFound, "no model");
    }

    [Fact]
    public async Task A_key_makes_one_job_and_refuses_another_formula()
    {
        (string, string) key = ("Idempotency-Key", Guid.NewGuid().ToString());

        Reply[] replies =
            await Task.WhenAll(Enumerable.Range(0, 8).Select(_ => _silo.PostAsync(Jobs, Samples.Sat, key)));

        Assert.Single(replies.Select(reply => reply["id"]).Distinct());
        Assert.NotEqual(replies[0]["id"], (await _silo.PostAsync(Jobs, Samples.Sat))["id"]);
        (await _silo.PostAsync(Jobs, Samples.Unsat, key)).AssertProblem(HttpStatusCode.Conflict, "idempotency key");
    }

    [Fact]
    public async Task A_running_job_takes_a_new_priority_and_a_cancel()
    {
        string job = $"{Jobs}/{(await _silo.PostAsync(Jobs, Samples.Endless))["id"]}";

        Assert.Matches("queued|running", (await _silo.GetAsync($"{job}?wait=0.1"))["status"]);
        Assert.Equal(-4, (await _silo.PostAsync($"{job}/priority?value=-4")).Json.GetProperty("priority").GetInt32());
        Assert.Equal("cancelled", (await _silo.PostAsync($"{job}/cancel"))["status"]);
        Assert.Equal("cancelled", (await _silo.PostAsync($"{job}/cancel"))["status"]);
    }

    [Fact]
    public async Task The_readers_errors_and_warnings_reach_the_caller()
    {
        const string CutOff = "p cnf 2 2\n1 0\n";

        Reply broken = await _silo.PostAsync($"{Jobs}?name=b.cnf", Samples.Broken);

        broken.AssertProblem(HttpStatusCode.BadRequest, "b.cnf: line 2");
        Assert.Equal(2, broken.Json.GetProperty("line").GetInt32());
        (await _silo.PostAsync(Jobs, "")).AssertProblem(HttpStatusCode.BadRequest, "empty");
        (await _silo.PostAsync(Jobs, CutOff)).AssertProblem(HttpStatusCode.BadRequest, "relaxed");
        Reply relaxed = await _silo.PostAsync($"{Jobs}?relaxed=true", CutOff);
        Assert.Single(relaxed.Json.GetProperty("warnings").EnumerateArray());
        Assert.True((await EndOfAsync(relaxed)).Json.GetProperty("options").GetProperty("relaxed").GetBoolean());
    }

    [Theory]
    [InlineData("timout=5", "unknown parameter 'timout'")]
    [InlineData("timeout=soon", "timeout takes seconds")]
    [InlineData("timeout=NaN", "timeout takes seconds")]
    [InlineData("timeout=1&timeout=2", "more than once")]
    [InlineData("priority=1e99", "priority takes whole numbers")]
    [InlineData("strategy=best", "auto, cubes, portfolio")]
    [InlineData("workers=0", "workers")]
    [InlineData("memory=-1", "memory")]
    [InlineData("proof=maybe", "true or false")]
    [InlineData("assume=1,0,2", "not a literal")]
    [InlineData("assume=-2147483648", "not a literal")]
    [InlineData("assume=2000000", "beyond the limit")]
    [InlineData("relaxed=true&strict=true", "exclude")]
    [InlineData("kind=count&limit=2", "limit needs kind=list")]
    [InlineData("force_splits=true", "unknown parameter 'force_splits'")]
    [InlineData("name=a%00b", "NUL")]
    public async Task A_bad_option_is_named(string query, string cause) =>
        (await _silo.PostAsync($"{Jobs}?{query}", Samples.Sat)).AssertProblem(HttpStatusCode.BadRequest, cause);

    [Theory]
    [InlineData("/api/v1/jobs/00000000000000000000000000000000", HttpStatusCode.NotFound, "no job")]
    [InlineData("/api/v1/jobs/x'--/model", HttpStatusCode.NotFound, "no job has that name")]
    [InlineData("/api/v1/jobs?batch=00000000000000000000000000000000", HttpStatusCode.NotFound, "no batch")]
    [InlineData("/api/v1/jobs?limit=1001", HttpStatusCode.BadRequest, "1000")]
    [InlineData("/api/v1/jobs?after=-1", HttpStatusCode.BadRequest, "after")]
    [InlineData("/api/v1/jobs?status=done", HttpStatusCode.BadRequest, "queued")]
    [InlineData("/api/v1/jobs/0/cancel", HttpStatusCode.MethodNotAllowed, "POST")]
    [InlineData("/api/v2/jobs", HttpStatusCode.NotFound, "no route")]
    public async Task Every_refusal_is_a_problem_document(string path, HttpStatusCode status, string cause) =>
        (await _silo.GetAsync(path)).AssertProblem(status, cause);

    [Theory]
    [InlineData("{")]
    [InlineData("{}")]
    [InlineData("null")]
    [InlineData("""{"ids":["00000000000000000000000000000000"],"seconds":-1}""")]
    public async Task A_malformed_wait_is_refused(string json)
    {
        using var body = new StringContent(json, Encoding.UTF8, "application/json");

        (await _silo.SendAsync(HttpMethod.Post, $"{Jobs}/wait", body)).AssertProblem(HttpStatusCode.BadRequest, "");
    }

    [Fact]
    public async Task Bodies_and_formulas_past_their_limits_are_refused()
    {
        const HttpStatusCode TooLarge = HttpStatusCode.RequestEntityTooLarge;
        using var bomb = new ByteArrayContent(
            Samples.Gzip(Encoding.ASCII.GetBytes(Samples.Sat + new string('\n', SharedSilo.MaxBytes))));

        (await _silo.PostAsync(Jobs, new string('\n', SharedSilo.MaxBodyBytes + 1), ("Expect", "100-continue")))
            .AssertProblem(TooLarge, $"{SharedSilo.MaxBodyBytes} bytes");
        (await _silo.SendAsync(HttpMethod.Post, $"{Jobs}?max_bytes=99999999999", bomb))
            .AssertProblem(TooLarge, $"{SharedSilo.MaxBytes} bytes");
        (await _silo.PostAsync(Jobs, "p cnf 2000000 0\n")).AssertProblem(HttpStatusCode.BadRequest, "limit is 1000000");
    }

    [Fact]
    public async Task A_batch_keeps_an_error_row_for_a_bad_file_and_its_jobs_are_paged()
    {
        string batch = (await _silo.PostAsync("/api/v1/batches?name=five"))["id"]!;
        string[] names = ["a.cnf", "b c.cnf", "ü.cnf", "broken.cnf", "e.cnf"];
        string path = $"/api/v1/batches/{batch}/jobs";

        Reply first = await AddAsync(), again = await AddAsync();

        Assert.Equal((HttpStatusCode.Accepted, first.Body), (again.Status, again.Body));
        List<JsonElement> listed = [];
        for (string? after = ""; after is not null;)
        {
            Reply page = await _silo.GetAsync($"{Jobs}?batch={batch}&limit=2&after={after}");
            Assert.InRange(page.Json.GetProperty("items").GetArrayLength(), 1, 2);
            listed.AddRange(page.Json.GetProperty("items").EnumerateArray());
            after = page["next"];
        }

        Assert.Equal(names, listed.Select(row => row.GetProperty("file").GetString()));
        Reply broken = await _silo.GetAsync($"{Jobs}/{listed[3].GetProperty("id")}?wait=10");
        Assert.Equal("error", broken["status"]);
        Assert.Contains("line 2", broken["error"]);
        (await _silo.PostAsync(path, Samples.Sat)).AssertProblem(HttpStatusCode.UnsupportedMediaType, "multipart");

        Task<Reply> AddAsync()
        {
            var form = new MultipartFormDataContent();
            foreach (string name in names)
                form.Add(new StringContent(name == "broken.cnf" ? Samples.Broken : Samples.Sat), "formula", name);
            return _silo.SendAsync(HttpMethod.Post, path, form, ("Idempotency-Key", "k"));
        }
    }

    [Fact]
    public async Task The_description_has_the_routes_with_their_parameters_and_no_loose_reference()
    {
        Reply description = await _silo.GetAsync("/openapi/v1.json");

        JsonElement paths = description.Json.GetProperty("paths");
        Assert.Subset(
            paths.EnumerateObject().Select(path => path.Name).ToHashSet(),
            new HashSet<string> { Jobs, Jobs + "/{id}", Jobs + "/{id}/model", Jobs + "/{id}/proof" });
        Assert.Subset(
            paths.GetProperty(Jobs).GetProperty("post").GetProperty("parameters").EnumerateArray()
                .Select(parameter => parameter.GetProperty("name").GetString()!).ToHashSet(),
            new HashSet<string> { "name", "timeout", "priority", "strategy", "proof", "Idempotency-Key" });
        JsonElement schemas = description.Json.GetProperty("components").GetProperty("schemas");
        Assert.True(schemas.GetProperty("JobRow").GetProperty("properties").TryGetProperty("closed_share", out _));
        foreach (string rest in description.Body.Split("#/components/schemas/").Skip(1))
            Assert.True(schemas.TryGetProperty(rest[..rest.IndexOf('"')], out _), rest[..40]);
    }

    private async Task<Reply> EndOfAsync(Reply accepted, string query = "")
    {
        Assert.True(accepted.Status == HttpStatusCode.Accepted, accepted.Body);
        while (true)
        {
            Reply row = await _silo.GetAsync($"{Jobs}/{accepted["id"]}?wait=10{query}");
            if (row["status"] is not ("queued" or "running"))
                return row;
        }
    }
}
