using System.Text.Json;

namespace SatCluster.Cluster.Tests.Client;

/// <summary><c>solve --data</c> and <c>batch --data</c>, run again and again.</summary>
public sealed class KeptWorkTests : IDisposable
{
    private static readonly string[] Solve = ["solve", "f.cnf", "--data", "data", "--json", .. Samples.SmallCubes];

    private readonly Scratch _folder = new();

    public void Dispose() => _folder.Dispose();

    [LinuxFact]
    public void Work_outlasts_a_kill_a_signal_and_a_timeout_and_passes_from_solve_to_batch()
    {
        _folder.Write("f.cnf", Samples.Pigeons);
        string[] batch = ["batch", "f.cnf", "--data", "data", "--out", "rows.jsonl", .. Samples.SmallCubes];

        // The log of a run that goes on has no row for the root, which the first run has split.
        Assert.Equal(137, StopAtCheckpoint("KILL", out bool isAfresh).ExitCode);
        Assert.True(isAfresh);
        JsonElement stopped = StopAtCheckpoint("TERM", out isAfresh).Json;
        Assert.False(isAfresh);
        JsonElement timedOut = Tool.Run(_folder, [.. Solve, "--timeout", "1", "--workers", "1"]).Json;
        Assert.Equal(0, Tool.Run(_folder, [.. batch, "--timeout", "1"]).ExitCode);

        JsonElement[] rows = [stopped, timedOut, JsonElement.Parse(File.ReadAllText(_folder["rows.jsonl"]))];
        Assert.Equal(["cancelled", "unknown", "unknown"], rows.Select(row => row.GetProperty("status").GetString()));
        foreach (string figure in (string[])["cubes", "ticks", "seconds"])
        {
            double[] values = Array.ConvertAll(rows, row => row.GetProperty(figure).GetDouble());
            Assert.True(values[0] > 0 && values.SequenceEqual(values.Order()), $"{figure}: {string.Join(' ', values)}");
        }
    }

    [Fact]
    public void An_answer_is_reused_with_its_proof_and_failed_assumptions_and_leaves_no_work()
    {
        string queens = Samples.Example("queens.cnf");
        string[] solve = ["solve", queens, "--data", "data", "--assume", "1 2", "--proof", "p", "--json"];

        JsonElement[] rows = [Tool.Run(_folder, solve).Json, Tool.Run(_folder, solve).Json];

        Assert.Equal([false, true], rows.Select(row => row.GetProperty("reused").GetBoolean()));
        Assert.All(rows, row => Assert.Equal("[1,2]", row.GetProperty("failed_assumptions").GetRawText()));
        Tool.Run(_folder, "check", queens, "--proof", "p", "--assume", "1 2").AssertAnswer(0, "VERIFIED");
        Assert.Empty(WorkFiles());
    }

    private string[] WorkFiles() => Directory.Exists(_folder["data/work"])
        ? Directory.GetFiles(_folder["data/work"], "*", SearchOption.AllDirectories)
        : [];

    private Outcome StopAtCheckpoint(string signal, out bool isAfresh)
    {
        string log = _folder[$"{signal}.csv"];
        using Tool tool = Tool.Start(_folder, [.. Solve, "--cube-log", log]);
        tool.WaitUntil(() => File.Exists(log) && Rows().Any(row => row.Contains(",unsat,")));

        // Checkpoints are 2 s apart, so the second write from now holds a closed cube.
        for (int writes = 0; writes < 2; writes++)
        {
            DateTime last = LastWrite();
            tool.WaitUntil(() => LastWrite() > last + TimeSpan.FromSeconds(1));
        }

        tool.Signal(signal);
        Outcome outcome = tool.Wait();
        isAfresh = Rows().Any(row => row.Contains(",[],"));
        return outcome;

        string[] Rows()
        {
            using var reader = new StreamReader(File.Open(log, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
            return reader.ReadToEnd().Split('\n');
        }

        DateTime LastWrite() => WorkFiles().Select(File.GetLastWriteTimeUtc).DefaultIfEmpty().Max();
    }
}
