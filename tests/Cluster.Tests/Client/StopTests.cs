using SatCluster.Remote;
using SatCluster.Support;

namespace SatCluster.Cluster.Tests.Client;

public sealed class StopTests : IDisposable
{
    private readonly Scratch _folder = new();

    public StopTests() => _folder.Write("endless.cnf", Samples.Endless);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_timeout_ends_a_search()
    {
        Outcome run = Tool.Run(_folder, "solve", "endless.cnf", "--timeout", "0.3");

        run.AssertAnswer(0, "UNKNOWN");
        Assert.Contains("time limit", run.Output);
    }

    [Fact]
    public void Progress_is_whole_lines_on_standard_error_where_there_is_no_terminal()
    {
        Outcome run = Tool.Run(_folder, "solve", "endless.cnf", "--timeout", "2", "--progress", "0.1");

        run.AssertAnswer(0, "UNKNOWN");
        Assert.All(run.Errors.TrimEnd().Split('\n'), line => Assert.Matches("^satcluster: progress: [ -~]+$", line));
        Assert.Contains("conflicts", run.Errors);
    }

    [Fact]
    public void The_timeout_ends_a_wait_for_input()
    {
        using Tool tool = Tool.Start(_folder, "solve", "-", "--timeout", "0.1");

        tool.Wait().AssertAnswer(0, "UNKNOWN");
    }

    [Fact]
    public void A_memory_overrun_is_unknown_with_the_reason()
    {
        IEnumerable<string> clauses = Enumerable.Range(1, 100_000).Select(n => $"{n} {n + 1} -{n + 2} 0\n");
        _folder.Write("large.cnf", string.Concat(clauses));
        Outcome run = Tool.Run(_folder, "solve", "large.cnf", "--memory", "1", "--no-preprocess", "--json");

        Assert.Equal(0, run.ExitCode);
        Assert.Equal("unknown", run.Json.GetProperty("status").GetString());
        Assert.Contains("memory", run.Json.GetProperty("reason").GetString());
    }

    [LinuxFact]
    public async Task A_silo_frees_the_core_of_a_cancelled_job_with_huge_clauses()
    {
        IEnumerable<int> variables = Enumerable.Range(1, 1_000_000);
        string clauses = Samples.Endless[Samples.Endless.IndexOf('\n')..];
        _folder.Write("huge.cnf", $"{string.Join(' ', variables)} 0\n-{string.Join(" -", variables)} 0{clauses}");
        string url = $"http://127.0.0.1:{LoopbackPorts.Take()}";
        using Tool silo = Tool.Start(
            _folder, "serve", "--data", "data", "--workers", "1", "--urls", url, "--silo-port", "0",
            "--gateway-port", "0");
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        silo.WaitUntil(() => SiloHealth.IsReady(http, new Uri(url)));
        using var cluster = new ClusterClient(url, new ClientOptions { Token = null });
        string id = (await cluster.SubmitAsync(FormulaSource.FromFile(_folder["huge.cnf"]))).Id;
        TimeSpan before = silo.ProcessorTime;
        silo.WaitUntil(() => silo.ProcessorTime > before + TimeSpan.FromSeconds(2));

        await cluster.CancelJobAsync(id);

        Assert.Equal(JobState.Cancelled, (await cluster.WaitAsync(id)).Status);
        silo.WaitUntil(() =>
        {
            TimeSpan start = silo.ProcessorTime;
            Thread.Sleep(TimeSpan.FromSeconds(1));
            return silo.ProcessorTime - start < TimeSpan.FromSeconds(0.15);
        });
    }

    [LinuxFact]
    public void A_signal_ends_a_wait_for_input()
    {
        using Tool tool = Tool.Start(_folder, "solve", "-");
        tool.Feed(Samples.Endless);
        tool.Signal("TERM");

        tool.Wait().AssertAnswer(0, "UNKNOWN");
    }

    [LinuxFact]
    public void A_signal_ends_a_search_and_leaves_no_proof_and_no_log()
    {
        using Tool tool = Tool.Start(_folder, "solve", "-", "--proof", "proof");
        tool.Feed(Samples.Endless);
        tool.Input.Close();
        Thread.Sleep(TimeSpan.FromSeconds(1));
        tool.Signal("TERM");

        tool.Wait().AssertAnswer(0, "UNKNOWN");
        Assert.Equal([_folder["endless.cnf"]], Directory.GetFiles(_folder.Root));
        Assert.Empty(Directory.GetFileSystemEntries(_folder[".tmp"]));
    }
}
