using System.Text.Json;

namespace SatCluster.Cluster.Tests.Client;

/// <summary>The options of <c>solve</c> for given cubes, heuristics and simulation.</summary>
public sealed class ResearchTests : IDisposable
{
    private static readonly string Pigeons = Samples.Example("pigeons.cnf");

    private readonly Scratch _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Our_own_icnf_is_solved_by_its_cubes_with_a_proof_and_a_log()
    {
        Tool.Run(_folder, "cube", Pigeons, "-o", "p.icnf", "--depth", "3", "--split", "moms");
        int cubes = File.ReadLines(_folder["p.icnf"]).Count(line => line[0] == 'a');

        Outcome run = Tool.Run(
            _folder, "solve", "p.icnf", "--no-preprocess", "--split", "none", "--proof", "p", "--cube-log", "log.csv");

        run.AssertAnswer(20, "UNSATISFIABLE");
        Tool.Run(_folder, "check", Pigeons, "--proof", "p").AssertAnswer(0, "VERIFIED");
        string[] log = File.ReadAllLines(_folder["log.csv"]);
        Assert.Equal((8, "worker,depth,ticks,result,method,given,cube,seconds,conflicts"), (cubes, log[0]));
        Assert.Matches(@"^\d+,0,\d+,split,given,0,\[\],[\d.]+,\d+$", log[1]);
        Assert.Contains(log, row => row.Contains(",unsat,", StringComparison.Ordinal));
    }

    [Fact]
    public void What_the_cubes_leave_uncovered_is_solved_unless_the_user_says_otherwise()
    {
        _folder.Write("f.cnf", Samples.Sat);
        _folder.Write("cubes", "a -1 0\r\na 1 2 0\r\n");

        Outcome whole = Tool.Run(_folder, "solve", "f.cnf", "--cubes", "cubes", "--json");
        Outcome inside = Tool.Run(_folder, "solve", "f.cnf", "--cubes", "cubes", "--cubes-only");

        Assert.Equal("[1,-2,3]", whole.Json.GetProperty("model").GetRawText());
        Assert.Equal("cubes", whole.Json.GetProperty("options").GetProperty("cubes").GetString());
        inside.AssertAnswer(20, "UNSATISFIABLE");
    }

    [Fact]
    public void Deterministic_runs_in_separate_processes_agree_in_everything_but_seconds()
    {
        string[] solve =
        [
            "solve", Samples.Example("van-der-waerden.cnf"), "--deterministic", "--workers", "16",
            "--strategy", "cubes", "--faults", "3", "--json",
        ];

        JsonElement[] rows = [Tool.Run(_folder, solve).Json, Tool.Run(_folder, solve).Json];

        Assert.True(rows[0].GetProperty("makespan").GetInt64() > 0);
        Assert.Single(
            rows.DistinctBy(row => string.Concat(row.EnumerateObject().Where(field => field.Name != "seconds"))));
    }

    [Theory]
    [InlineData("--split", "mine.dll")]
    [InlineData("--plugins", "plugins.json", "--split", "mine")]
    public void The_example_heuristic_splits_from_its_assembly(params string[] options)
    {
        File.Copy(Path.Join(AppContext.BaseDirectory, "SatCluster.Heuristic.dll"), _folder["mine.dll"]);
        _folder.Write(
            "plugins.json",
            """{"version": 1, "heuristics": {"mine": {"assembly": "mine.dll", "type": "ShortensMost"}}}""");

        Outcome run = Tool.Run(
            _folder, ["solve", Pigeons, "--strategy", "cubes", "--no-preprocess", "--cube-log", "log.csv", .. options]);

        run.AssertAnswer(20, "UNSATISFIABLE");
        Assert.Contains($",split,{options[^1]},", File.ReadAllText(_folder["log.csv"]));
    }

    [LinuxFact]
    public void An_external_solver_conquers_cubes_and_the_row_says_so()
    {
        // It crashes at first, and is then another satcluster.
        string self = Path.Join(AppContext.BaseDirectory, "satcluster");
        Register($"mkdir crashed 2>/dev/null && kill -s SEGV $$; exec '{self}' solve \\\"$0\\\"");

        Outcome run = SolveByPeer(Pigeons);

        Assert.True(run.ExitCode == 20, run.Errors);
        Assert.Equal("external", run.Json.GetProperty("method").GetString());
        Assert.True(Directory.Exists(_folder["crashed"]));
    }

    [LinuxFact]
    public void An_external_solver_that_crashes_or_lies_never_gives_an_answer()
    {
        Register("echo s UNSATISFIABLE; kill -s SEGV $$");
        SolveByPeer(Pigeons).AssertError("the external solver peer crashed");

        Register("echo s SATISFIABLE; echo v 1 0; exit 10");
        SolveByPeer(Pigeons).AssertError("the external solver peer");
    }

    [Theory]
    [InlineData("--split nothing", "neither built in")]
    [InlineData("--split missing.dll", "no such file")]
    [InlineData("--split list", "need each other")]
    [InlineData("--split moms --strategy portfolio", "makes no cubes")]
    [InlineData("--latency 5", "needs --deterministic")]
    [InlineData("--deterministic --workers 257", "at most 256")]
    [InlineData("--deterministic --external kissat", "no external solver")]
    [InlineData("--external kissat --proof p", "gives no proof")]
    [InlineData("--cubes-only --verify", "gives no proof")]
    [InlineData("--cubes f.cnf", "this is a clause")]
    [InlineData("--cubes missing", "no such file")]
    [InlineData("--cube-log f.cnf", "also an input")]
    [InlineData("--plugins f.cnf", "f.cnf:1:")]
    public void Options_that_do_not_fit_are_an_error(string options, string cause)
    {
        _folder.Write("f.cnf", Samples.Sat);

        Tool.Run(_folder, ["solve", "f.cnf", .. options.Split(' ')]).AssertError(cause);
    }

    private void Register(string script) => _folder.Write(
        "plugins.json",
        $$$"""{"version": 1, "solvers": {"peer": {"path": "sh", "arguments": ["-c", "{{{script}}}"]} } }""");

    private Outcome SolveByPeer(string formula) => Tool.Run(
        _folder, "solve", formula, "--plugins", "plugins.json", "--external", "peer", "--no-preprocess",
        "--split", "none", "--workers", "1", "--json");
}
