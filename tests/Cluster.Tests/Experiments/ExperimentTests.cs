using System.Globalization;
using System.Runtime.Versioning;
using SatCluster.Cluster.Tests.Client;

namespace SatCluster.Cluster.Tests.Experiments;

/// <summary>The <c>experiment</c> command on this machine.</summary>
public sealed class ExperimentTests : IDisposable
{
    private readonly Lab _lab = new();

    public void Dispose() => _lab.Dispose();

    [Fact]
    public void A_plan_gives_its_tables_and_plots_and_is_repeated_only_where_it_changed()
    {
        const string Plan = """
            "formulas": ["sat.cnf", {"generate": "random", "variables": 120, "clauses": 700}], "workers": [1, 2],
            "configurations": [{"name": "usual"}, {"name": "simulated", "workers": [1, 8],
                "options": "--deterministic --strategy cubes --no-preprocess --cube-ticks 2000"}]
            """;

        Outcome first = _lab.Run(Plan);

        Assert.True(first.ExitCode == 0, first.Errors);
        Assert.Equal(["plan-results/report.html"], first.Lines);
        List<Dictionary<string, string>> runs = _lab.Table("runs");
        Assert.Equal("sat sat sat sat unsat unsat unsat unsat", string.Join(' ', runs.Select(run => run["status"])));
        Assert.All(runs, run => Assert.Equal(run["configuration"] == "simulated", run["makespan"] != ""));
        Assert.Contains("\"workers\":8", runs[^1]["options"]);
        Assert.Contains(_lab.Table("cubes"), bin => bin["workers"] == "8" && bin["formula"] == runs[^1]["formula"]);
        Assert.All(
            ["measured-cactus", "simulated-par2", "simulated-scatter-1", "simulated-speed-up", "simulated-cube-costs"],
            plot => Assert.True(File.Exists(_lab.Folder[$"plan-results/figures/{plot}.svg"]), plot));

        _lab.Folder.Write("sat.cnf", Samples.Unsat);
        Assert.Contains("4 runs to make, 4 reused", _lab.Run(Plan).Errors);
        Assert.All(_lab.Table("runs"), run => Assert.Equal("unsat", run["status"]));
        Assert.Equal(runs[4..], _lab.Table("runs")[4..]);
    }

    [Theory]
    [InlineData("0.2", "", true)]
    [InlineData("600", "--max-ticks 100000", false)]
    public void A_simulated_run_that_the_wall_timeout_stops_is_marked(string timeout, string limit, bool isCut)
    {
        _lab.Folder.Write("endless.cnf", Samples.Endless);

        Outcome outcome = _lab.Run(
            $""" "formulas": ["endless.cnf"], "timeout": {timeout}, "options": "--deterministic {limit}" """);

        Assert.Equal("unknown", _lab.Table("runs")[0]["status"]);
        Assert.Equal(isCut ? "1" : "0", _lab.Table("summary")[0]["cut_short"]);
        Assert.Equal(isCut, outcome.Errors.Contains("the wall timeout cut 1 simulated run short"));
        Assert.Equal(isCut, _lab.Report.Value.Contains("The wall timeout cut 1 simulated run short"));
        Assert.Equal(isCut, _lab.Report.Descendants("td").Any(cell => cell.Value == "0 (+1‡)"));
    }

    [LinuxFact]
    [SupportedOSPlatform("linux")]
    public void A_run_has_its_own_processor_time_memory_and_conflicts()
    {
        // It holds 30 MB, and then sleeps.
        Script("hog", "held=$(head -c 30000000 /dev/zero | tr '\\0' x); sleep 1; echo 's UNKNOWN'");
        _lab.Folder.Write(
            "large.cnf", string.Concat(Enumerable.Range(1, 1_000_000).Select(at => $"{at} -{at + 1} 0\n")));
        const string Plan = """
            "formulas": ["large.cnf", {"generate": "pigeonhole", "holes": 6}], "options": "--no-preprocess",
            "configurations": [{"name": "a"}, {"name": "b", "options": "--deterministic"},
                {"name": "hog", "solver": "./hog"}]
            """;

        Outcome outcome = _lab.Run(Plan);

        Assert.True(outcome.ExitCode == 0, outcome.Errors);
        List<Dictionary<string, string>> runs = _lab.Table("runs");
        double Cell(int run, string column) => double.Parse(runs[run][column], CultureInfo.InvariantCulture);
        Assert.All(Enumerable.Range(0, 6), run => Assert.True(Cell(run, "cpu_seconds") > 0));
        Assert.InRange(Cell(0, "engine_memory_bytes"), 1e7, 1e10);
        Assert.True(Cell(3, "peak_memory_bytes") < Cell(0, "peak_memory_bytes") - 1e7);
        Assert.True(Cell(4, "engine_memory_bytes") > 0 && Cell(4, "conflicts") > 0 && Cell(3, "conflicts") > 0);
        Assert.InRange(Cell(5, "peak_memory_bytes"), 3e7, 3e8);

        // Its three processes can be busy only while it does not sleep.
        Assert.True(Cell(5, "cpu_seconds") < 3 * (Cell(5, "seconds") - 1));
    }

    [Fact]
    public void A_bad_plan_is_one_line_and_leaves_nothing_behind()
    {
        _lab.Run(""" "options": "--engine turbo" """).AssertError("plan.json: options: --engine takes one of");

        Assert.False(Directory.Exists(_lab.Folder["plan-results"]));
    }

    [Fact]
    public void A_run_at_its_limit_is_kept_and_a_broken_formula_is_an_error_that_is_tried_again()
    {
        _lab.Folder.Write("endless.cnf", Samples.Endless);
        _lab.Folder.Write("broken.cnf", Samples.Broken);
        const string Plan = """ "formulas": ["endless.cnf"], "timeout": 0.05 """;

        Assert.Equal(0, _lab.Run(Plan).ExitCode);
        Assert.Equal("unknown", _lab.Table("runs")[0]["status"]);
        Assert.Contains("0 runs to make, 1 reused", _lab.Run(Plan).Errors);
        for (int round = 0; round < 2; round++)
        {
            Outcome broken = _lab.Run(""" "formulas": ["broken.cnf"] """);
            Assert.Equal(1, broken.ExitCode);
            Assert.Matches("(?s)1 run to make.*1 run failed.*broken.cnf: line 2", broken.Errors);
        }
    }

    [LinuxFact]
    [SupportedOSPlatform("linux")]
    public void A_baseline_that_lies_or_crashes_fails_the_command()
    {
        Script("liar", "echo \"$1\" >> seeds; echo 's UNSATISFIABLE'; exit 20");
        Script("crasher", "echo 's UNSATISFIABLE'; kill -9 $$");
        const string Liar = """{"name": "usual"}, {"name": "liar", "solver": "./liar", "arguments": "--seed={seed}"}""";

        Outcome lied = _lab.Run($""" "seeds": [5], "configurations": [{Liar}] """);

        Assert.Equal(1, lied.ExitCode);
        Assert.Contains("error: THE RUNS DISAGREE on sat.cnf: liar (seed 5) answered UNSAT", lied.Errors);
        Assert.Equal(
            ["sat false ", "unsat true liar", "unsat false ", "unsat false liar"],
            _lab.Table("runs").Select(run => $"{run["status"]} {run["wrong"]} {run["rests_on"]}"));
        Assert.Equal(["2", "1"], _lab.Table("summary").Select(row => row["solved"]));
        Assert.Matches("^The runs disagree.*sat.cnf: liar", _lab.Report.Descendants("div").First().Value);

        // The disagreement stands when both runs are reused.
        const string Crasher = """{"name": "crasher", "solver": "./crasher"}""";
        Outcome again = _lab.Run($""" "seeds": [5], "configurations": [{Liar}, {Crasher}] """);
        Assert.Matches("(?s)DISAGREE on sat.cnf.*2 runs failed.*crashed", again.Errors);
        Assert.Equal("0", _lab.Table("summary")[2]["solved"]);
        Assert.Equal(["--seed=5", "--seed=5"], File.ReadAllLines(_lab.Folder["seeds"]));
    }

    [LinuxFact]
    [SupportedOSPlatform("linux")]
    public void An_experiment_resumes_after_a_signal_and_after_a_kill()
    {
        // It waits for as long as the folder has a file called hold, and so never outlives the test.
        Script("slow", "touch started; while [ -e hold ]; do sleep 0.05; done; echo 's UNKNOWN'");
        _lab.Write(""" "configurations": [{"name": "usual"}, {"name": "slow", "solver": "./slow"}] """);
        _lab.Folder.Write("hold", "");

        Outcome killed = StopWith("KILL"), stopped = StopWith("TERM");

        Assert.Contains("4 runs to make, 0 reused", killed.Errors);
        Assert.Equal(1, stopped.ExitCode);
        Assert.Matches("(?s)3 runs to make, 1 reused.*stopped with 3 runs to go", stopped.Errors);
        Dictionary<string, string> kept = Assert.Single(_lab.Table("runs"));
        File.Delete(_lab.Folder["hold"]);
        Assert.Equal(0, Tool.Run(_lab.Folder, "experiment", "plan.json").ExitCode);
        Assert.Equal(["sat", "unknown", "unsat", "unknown"], _lab.Table("runs").Select(run => run["status"]));
        Assert.Equal(kept, _lab.Table("runs")[0]);
    }

    private Outcome StopWith(string signal)
    {
        File.Delete(_lab.Folder["started"]);
        using Tool tool = Tool.Start(_lab.Folder, "experiment", "plan.json");
        tool.WaitUntil(() => File.Exists(_lab.Folder["started"]));
        tool.Signal(signal);
        return tool.Wait();
    }

    [SupportedOSPlatform("linux")]
    private void Script(string name, string line) => File.SetUnixFileMode(
        _lab.Folder.Write(name, $"#!/bin/sh\n{line}\n"), UnixFileMode.UserRead | UnixFileMode.UserExecute);
}
