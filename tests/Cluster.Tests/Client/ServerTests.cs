using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using SatCluster.Cluster.Tests.Serving;
using SatCluster.Remote;

namespace SatCluster.Cluster.Tests.Client;

/// <summary>The commands that take <c>--server</c>.</summary>
[Collection(SharedSilo.Name)]
public sealed class ServerTests(SharedSilo shared) : IDisposable
{
    private readonly Scratch _folder = new();
    private readonly TestSilo _silo = shared.Silo;

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Solve_gives_a_model_and_a_proof_under_assumptions(bool asOrleansClient)
    {
        string server = asOrleansClient ? _silo.GatewayUrl : _silo.Url, queens = Samples.Example("queens.cnf");

        Outcome sat = Tool.Run(_folder, "solve", queens, "--server", server, "--assume", "2");
        Outcome unsat = Tool.Run(
            _folder, "solve", queens, "--server", server, "--assume", "1 2", "--proof", "p", "--proof-format", "drat",
            "--binary", "--verify", "--seed", "5", "--strategy", "portfolio", "--workers", "1", "--no-preprocess",
            "--without", "vivify", "--memory", "512", "--timeout", "600", "--strict", "--json");

        sat.AssertAnswer(10, "SATISFIABLE");
        _folder.Write("model", sat.Output);
        Tool.Run(_folder, "check", queens, "--model", "model", "--assume", "2").AssertAnswer(0, "VERIFIED");
        Assert.True(unsat.ExitCode == 20, unsat.Errors);
        Assert.Equal("[1,2]", unsat.Json.GetProperty("failed_assumptions").GetRawText());
        Assert.Equal(5, unsat.Json.GetProperty("seed").GetInt32());
        Assert.Equal(
            """{"workers":1,"strategy":"portfolio","engine":"auto","preprocess":false,"without":["vivify"],"assume":"""
            + """[1,2],"strict":true,"timeout":600,"memory":512,"verify":true}""",
            unsat.Json.GetProperty("options").GetRawText());
        Tool.Run(_folder, "check", queens, "--proof", "p", "--assume", "1 2").AssertAnswer(0, "VERIFIED");
    }

    [Fact]
    public void Given_cubes_a_heuristic_and_a_simulation_work_as_they_do_here()
    {
        _folder.Write("cubes", "a 1 2 0\na -1 0\n");
        string[] solve = ["solve", Samples.Example("pigeons.cnf"), "--cubes", "cubes", "--no-preprocess", "--json"];
        string[] simulate = [.. solve, "--split", "moms", "--deterministic", "--workers", "8", "--latency", "90"];

        JsonElement here = Tool.Run(_folder, simulate).Json;
        JsonElement there = Tool.Run(_folder, [.. simulate, "--server", _silo.Url]).Json;
        Outcome onThreads = Tool.Run(_folder, [.. solve, "--split-variables", "5 9", "--server", _silo.Url]);

        Assert.All(
            (string[])["status", "cubes", "ticks", "makespan"],
            field => Assert.Equal(here.GetProperty(field).ToString(), there.GetProperty(field).ToString()));
        Assert.Equal((20, "cubes"), (onThreads.ExitCode, onThreads.Json.GetProperty("method").GetString()));
    }

    [Theory]
    [InlineData("external=sh")]
    [InlineData("split=SatCluster.Heuristic.dll")]
    public async Task A_request_cannot_register_a_program_or_an_assembly(string option)
    {
        string id = (await _silo.PostAsync($"/api/v1/jobs?{option}", Samples.Unsat))["id"]!;
        using ClusterClient cluster = TestSilo.Connect(_silo.Url);

        JobRow row = await cluster.WaitAsync(id);

        Assert.Equal(JobState.Error, row.Status);
        Assert.Contains("registered on this machine", row.Error);
        Assert.DoesNotContain("internal error", row.Error);
    }

    [Fact]
    public void A_published_procedure_counts_the_same_rules_here_and_there()
    {
        _folder.Write("u.cnf", Samples.Unsat);
        string[] solve = ["solve", "u.cnf", "--engine", "solve-rem-lit", "--purl", "2", "--workers", "1", "--json"];

        JsonElement here = Tool.Run(_folder, solve).Json;
        JsonElement there = Tool.Run(_folder, [.. solve, "--server", _silo.Url]).Json;

        Assert.Equal(
            here.EnumerateObject().Where(IsRepeatable).Select(field => field.ToString()),
            there.EnumerateObject().Where(IsRepeatable).Select(field => field.ToString()));
        Assert.NotEmpty(there.GetProperty("rules").EnumerateObject());

        static bool IsRepeatable(JsonProperty field) => field.Name is not ("seconds" or "id");
    }

    [Fact]
    public void Mistakes_are_one_line()
    {
        _folder.Write("broken.cnf", Samples.Broken);
        using var silent = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        silent.Bind(new IPEndPoint(IPAddress.Loopback, 0));

        Tool.Run(_folder, "solve", "broken.cnf", "--server", _silo.Url).AssertError("broken.cnf: line 2");
        Tool.Run(_folder, "solve", "broken.cnf", "--priority", "1").AssertError("--priority needs --server");
        Tool.Run(_folder, "jobs", "show", "nothing", "--server", _silo.Url).AssertError("no job or batch 'nothing'");
        Tool.Run(_folder, "jobs", "list", "--server", $"http://{silent.LocalEndPoint}", "--patience", "0.1")
            .AssertError("cannot reach");
    }

    [Fact]
    public void A_batch_has_one_row_for_each_input_whatever_is_wrong_with_it()
    {
        _folder.Write("in/sat.cnf", Samples.Sat);
        _folder.Write("in/large.cnf", Samples.Sat + new string('\n', 2 << 20));
        _folder.Write("in/huge.cnf", Samples.Sat + new string('\n', SharedSilo.MaxBodyBytes));
        _folder.Write("in/broken.cnf", Samples.Broken);
        _folder.Write("in/set.tar.gz", Samples.Gzip(Samples.Tar(("u.cnf", Samples.Unsat))));
        _folder.Write("u.cnf", Samples.Unsat);

        Outcome run = Tool.Run(
            _folder, "batch", "in", "missing.cnf", "--server", _silo.Url, "--out", "rows.jsonl", "--models", "--proofs",
            "proofs");

        Assert.Equal(1, run.ExitCode);
        Dictionary<string, JsonElement> rows = RowsOf(File.ReadAllLines(_folder["rows.jsonl"]));
        Assert.Equal(
            [
                "in/broken.cnf error", "in/huge.cnf error", "in/large.cnf sat", "in/sat.cnf sat",
                "in/set.tar.gz!u.cnf unsat", "missing.cnf error",
            ],
            StatusesOf(rows));
        Assert.Equal("[1,-2,3]", rows["in/large.cnf"].GetProperty("model").GetRawText());
        Assert.Contains("larger than the limit", rows["in/huge.cnf"].GetProperty("error").GetString());
        string proof = rows["in/set.tar.gz!u.cnf"].GetProperty("proof").GetString()!;
        Tool.Run(_folder, "check", "u.cnf", "--proof", proof).AssertAnswer(0, "VERIFIED");
    }

    [Fact]
    public async Task A_detached_batch_can_be_listed_shown_reprioritized_cancelled_and_collected()
    {
        _folder.Write("in/a.cnf", Samples.Sat);
        _folder.Write("in/endless.cnf", Samples.Endless);
        using ClusterClient cluster = TestSilo.Connect(_silo.Url);

        Outcome detached = Tool.Run(_folder, "batch", "in", "--server", _silo.Url, "--detach", "--name", "a\u001b[2Jb");

        string id = Assert.Single(detached.Lines);
        await cluster.WaitAsync((await cluster.ListJobsAsync(id).FirstAsync(job => job.File == "in/a.cnf")).Id);
        Assert.EndsWith(@"a\u001B[2Jb", Assert.Single(Jobs("list").Lines, line => line.Contains(id)));
        Assert.Contains("total 2", Jobs("show", id).Output);
        Assert.Equal(0, Jobs("priority", id, "--to", "-3").ExitCode);
        JsonElement endless = RowsOf(Jobs("list", "--batch", id, "--json").Lines)["in/endless.cnf"];
        Assert.Equal(-3, endless.GetProperty("priority").GetInt32());
        Assert.Contains("1 of the jobs are still", Jobs("results", id, "--out", "rows.csv").Errors);
        Assert.Equal(3, File.ReadAllLines(_folder["rows.csv"]).Length);
        Assert.Equal(0, Jobs("cancel", id).ExitCode);
        Dictionary<string, JsonElement> rows = RowsOf(Jobs("results", id, "--wait", "--models").Lines);
        Assert.Equal(["in/a.cnf sat", "in/endless.cnf cancelled"], StatusesOf(rows));
        Assert.Equal("[1,-2,3]", rows["in/a.cnf"].GetProperty("model").GetRawText());
    }

    [LinuxFact]
    public async Task A_signal_cancels_the_jobs_on_the_cluster()
    {
        string file = _folder.Write("endless.cnf", Samples.Endless);
        using ClusterClient cluster = TestSilo.Connect(_silo.Url);
        using Tool solve = Tool.Start(_folder, "solve", file, "--server", _silo.Url);
        using Tool batch = Tool.Start(_folder, "batch", file, "--server", _silo.Url, "--out", "rows.jsonl");
        solve.WaitUntil(() => cluster.ListJobsAsync().ToBlockingEnumerable().Count(job => job.File == file) == 2);

        solve.Signal("TERM");
        batch.Signal("TERM");

        solve.Wait().AssertAnswer(0, "UNKNOWN");
        Assert.Equal(0, batch.Wait().ExitCode);
        Assert.Equal([$"{file} cancelled"], StatusesOf(RowsOf(File.ReadAllLines(_folder["rows.jsonl"]))));
        Assert.Equal(2, await cluster.ListJobsAsync(state: JobState.Cancelled).CountAsync(job => job.File == file));
    }

    private static Dictionary<string, JsonElement> RowsOf(string[] lines) =>
        lines.Select(line => JsonElement.Parse(line)).ToDictionary(row => row.GetProperty("file").GetString()!);

    private static IEnumerable<string> StatusesOf(Dictionary<string, JsonElement> rows) =>
        rows.Select(row => $"{row.Key} {row.Value.GetProperty("status")}").Order(StringComparer.Ordinal);

    private Outcome Jobs(params string[] arguments) => Tool.Run(_folder, ["jobs", .. arguments, "--server", _silo.Url]);
}
