using SatCluster.Cluster.Tests.Client;
using SatCluster.Cluster.Tests.Serving;
using SatCluster.Remote;

namespace SatCluster.Cluster.Tests.Experiments;

[Collection(SharedSilo.Name)]
public sealed class ClusterExperimentTests(SharedSilo shared) : IDisposable
{
    private readonly Lab _lab = new();
    private readonly string _url = shared.Silo.Url;

    public void Dispose() => _lab.Dispose();

    [Fact]
    public void Each_run_is_a_job_with_its_own_workers_and_a_simulated_one_costs_what_it_does_here()
    {
        _lab.Folder.Write("broken.cnf", Samples.Broken);
        const string Plan = """
            "formulas": [{"generate": "pigeonhole", "holes": 5}, "broken.cnf"], "seeds": [3],
            "configurations": [{"name": "a", "workers": [2]},
                {"name": "b", "workers": [4], "options": "--deterministic --no-preprocess --strategy cubes"}]
            """;
        _lab.Run(Plan);
        List<Dictionary<string, string>> here = _lab.Table("runs");

        Assert.Contains("4 runs to make, 0 reused", _lab.Run(Plan, "--server", _url).Errors);

        List<Dictionary<string, string>> there = _lab.Table("runs");
        Assert.Equal(["unsat", "unsat", "error", "error"], there.Select(run => run["status"]));
        Assert.All(there, run => Assert.Contains("a cluster of 1 silo", run["machine"]));
        Assert.Equal(here.Select(run => run["options"]), there.Select(run => run["options"]));
        Assert.NotEqual("", there[1]["makespan"]);
        Assert.Equal(here[1]["makespan"], there[1]["makespan"]);
        Assert.Equal(here[1]["conflicts"], there[1]["conflicts"]);
    }

    [LinuxFact]
    public void A_baseline_is_said_to_have_run_on_another_machine()
    {
        const string Plan = """
            "configurations": [{"name": "ours"},
                {"name": "theirs", "solver": "sh", "arguments": ["-c", "echo s UNKNOWN"]}]
            """;
        const string Notice = "not all made on the same machine";
        _lab.Run(Plan);
        Assert.DoesNotContain(Notice, _lab.Report.Value);

        Assert.Contains("baselines run on this machine", _lab.Run(Plan, "--server", _url).Errors);

        Assert.Matches($"{Notice}.*ours: a cluster of 1 silo.*theirs: .* cores", _lab.Report.Value);
    }

    [LinuxFact]
    public async Task A_job_that_a_kill_left_running_is_taken_up_again_and_a_signal_cancels_it()
    {
        string name = $"{Guid.NewGuid():N}.cnf";
        _lab.Folder.Write(name, Samples.Endless);
        _lab.Write($""" "formulas": ["{name}"] """);
        using var cluster = new ClusterClient(_url);
        JobRow[] Jobs() => [.. cluster.ListJobsAsync().ToBlockingEnumerable().Where(job => job.File == name)];

        using (Tool killed = Tool.Start(_lab.Folder, "experiment", "plan.json", "--server", _url))
            killed.WaitUntil(() => Jobs().Length == 1);
        await cluster.CancelJobAsync(Jobs()[0].Id);

        // A new job would never end, so only the old one can be what ends this.
        Assert.Contains("1 run to go", Tool.Run(_lab.Folder, "experiment", "plan.json", "--server", _url).Errors);
        Assert.Single(Jobs());

        using Tool stopped = Tool.Start(_lab.Folder, "experiment", "plan.json", "--server", _url);
        stopped.WaitUntil(() => Jobs().Length == 2);
        stopped.Signal("TERM");
        Assert.Equal(1, stopped.Wait().ExitCode);
        Assert.All(Jobs(), job => Assert.Equal(JobState.Cancelled, job.Status));
    }
}
