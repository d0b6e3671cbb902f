using System.Net;
using SatCluster.Cluster.Tests.Client;
using SatCluster.Cluster.Tests.Serving;
using SatCluster.Remote;

namespace SatCluster.Cluster.Tests.Api;

public sealed class AnswerTests
{
    [Fact]
    public async Task A_cluster_reuses_only_when_asked_and_only_an_answer_that_gives_all_that_is_asked()
    {
        await using TestSilo silo = await TestSilo.StartAsync();

        Assert.False(await IsReusedAsync(silo, Samples.Unsat, "reuse=true"));
        Assert.False(await IsReusedAsync(silo, Samples.Unsat, ""));
        Assert.True(await IsReusedAsync(silo, Samples.Unsat, "reuse=true&timeout=100"));
        Assert.False(await IsReusedAsync(silo, Samples.Unsat, "reuse=true&seed=1"));
        Assert.False(await IsReusedAsync(silo, Samples.Unsat, "reuse=true&proof=true"));
        Assert.False(await IsReusedAsync(silo, Samples.Unsat, "reuse=true&verify=true"));
        Assert.True(await IsReusedAsync(silo, Samples.Unsat, "reuse=true&verify=true"));
        Assert.False(await IsReusedAsync(silo, Samples.Sat, "reuse=true&kind=count"));
        Assert.Equal("1", (await RunAsync(silo, Samples.Sat, "reuse=true&kind=count"))["count"]);
        Assert.Equal("sat", (await RunAsync(silo, Samples.Sat, "reuse=true"))["status"]);
        Assert.Equal("unsat", (await RunAsync(silo, Samples.Sat, "reuse=true&assume=2"))["status"]);
    }

    [Fact]
    public async Task A_silo_and_a_local_batch_share_the_answers_of_one_folder()
    {
        await using TestSilo silo = await TestSilo.StartAsync();
        using var folder = new Scratch();
        folder.Write("a.cnf", Samples.Sat);
        Outcome batch = Tool.Run(folder, "batch", "a.cnf", "--out", "a.csv", "--data", silo.Settings.Silo.DataFolder!);

        Reply row = await RunAsync(silo, Samples.Sat, "reuse=true");

        Assert.Equal(0, batch.ExitCode);
        Assert.True(row.Json.GetProperty("reused").GetBoolean());
        Assert.Equal("[1,-2,3]", row.Json.GetProperty("model").GetRawText());
    }

    [Fact]
    public async Task A_count_or_a_listing_takes_its_projection_from_the_query_or_else_from_the_formula()
    {
        const string Shown = "p cnf 70 1\nc p show 1 3 0\n1 2 0\n";
        await using TestSilo silo = await TestSilo.StartAsync();
        using ClusterClient client = TestSilo.Connect(silo.Url);

        Reply listing = await RunAsync(silo, Shown, "kind=list&project=1,2&assume=-1");
        Reply count = await RunAsync(silo, "p cnf 70 1\n1 2 0\n", "kind=count");

        Assert.Equal("885443715538058477568", count["count"]);
        Assert.Equal("4", (await RunAsync(silo, Shown, "kind=count"))["count"]);
        Assert.Equal("1", (await RunAsync(silo, "p cnf 2 1\nc p show 0\n1 2 0\n", "kind=count"))["count"]);
        Assert.Equal("5", (await RunAsync(silo, "p cnf 70 0\n", "kind=list&limit=5"))["count"]);
        Assert.Equal([[-1, 2]], await client.ListModelsAsync(listing["id"]!).ToListAsync());
        (await silo.GetAsync($"/api/v1/jobs/{count["id"]}/models")).AssertProblem(HttpStatusCode.NotFound, "kind=list");
        (await silo.PostAsync("/api/v1/regions?silo=a")).AssertProblem(HttpStatusCode.Gone, "upgrade");
    }

    private static async Task<bool> IsReusedAsync(TestSilo silo, string formula, string query) =>
        (await RunAsync(silo, formula, query)).Json.GetProperty("reused").GetBoolean();

    private static async Task<Reply> RunAsync(TestSilo silo, string formula, string query)
    {
        string id = (await silo.PostAsync($"/api/v1/jobs?{query}", formula))["id"]!;
        return await Execution.TestCluster.UntilAsync(
            () => silo.GetAsync($"/api/v1/jobs/{id}?wait=5&model=true"), row => row["ended"] is not null);
    }
}
