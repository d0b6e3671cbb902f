using System.Text.Json;

namespace SatCluster.Cluster.Tests.Client;

public sealed class BatchTests : IDisposable
{
    private readonly Scratch _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Every_input_gets_one_row_and_bad_ones_do_not_stop_the_rest()
    {
        _folder.Write("in/deep/sat.cnf", Samples.Sat);
        _folder.Write("in/broken.cnf", Samples.Broken);
        _folder.Write("in/notes.txt", "Nothing to solve.");
        byte[] tar = Samples.Tar(("a/same.cnf", Samples.Unsat), ("b/same.cnf", Samples.Unsat));
        _folder.Write("in/set.tar.gz", Samples.Gzip(tar));
        _folder.Write("set.zip", Samples.Zip(("z.cnf", Samples.Sat)));
        _folder.Write("list", $"set.zip \r\n\nmissing.cnf\nin/deep/sat.cnf\n{Samples.Example("pigeons.cnf")}\n");

        Outcome run = Tool.Run(
            _folder, "batch", "in", "--list", "list", "--out", "in/rows.jsonl", "--models", "--proofs", "in/proofs",
            "--verify", "--timeout", "600", "--json");

        Dictionary<string, JsonElement> rows = Rows("in/rows.jsonl");
        Assert.Equal(1, run.ExitCode);
        Assert.Equal(
            new Dictionary<string, string?>
            {
                ["in/deep/sat.cnf"] = "sat",
                ["in/broken.cnf"] = "error",
                ["in/set.tar.gz!a/same.cnf"] = "unsat",
                ["in/set.tar.gz!b/same.cnf"] = "unsat",
                ["set.zip!z.cnf"] = "sat",
                ["missing.cnf"] = "error",
                [Samples.Example("pigeons.cnf")] = "unsat",
            },
            Statuses("in/rows.jsonl"));
        Assert.Equal("[1,-2,3]", rows["set.zip!z.cnf"].GetProperty("model").GetRawText());
        Assert.Contains("line 2", rows["in/broken.cnf"].GetProperty("error").GetString());
        Assert.Contains("skipped in/notes.txt", run.Errors);
        Assert.InRange(run.Json.GetProperty("par2").GetDouble(), 2 * 1200 / 7.0, 400);

        Assert.Equal(3, Directory.GetFiles(_folder["in/proofs"]).Length);
        string proof = rows[Samples.Example("pigeons.cnf")].GetProperty("proof").GetString()!;
        Tool.Run(_folder, "check", Samples.Example("pigeons.cnf"), "--proof", proof).AssertAnswer(0, "VERIFIED");
    }

    [Fact]
    public void A_killed_batch_resumes_with_the_rows_that_it_reported()
    {
        _folder.Write("in/a.cnf", Samples.Sat);
        _folder.Write("in/b.cnf", Samples.Unsat);
        _folder.Write("in/c.cnf", Samples.Unsat);
        string[] arguments = ["batch", "in", "--out", "rows.jsonl", "--data", "data"];

        // The wait for standard input keeps the first run from ending.
        using (Tool killed = Tool.Start(_folder, [.. arguments, "-"]))
            killed.WaitUntil(() => RowCount("rows.jsonl") == 3);

        _folder.Write("in/c.cnf", "c changed\n" + Samples.Sat);
        Outcome run = Tool.Run(_folder, [.. arguments, "--models"]);

        Dictionary<string, JsonElement> rows = Rows("rows.jsonl");
        Assert.Equal(0, run.ExitCode);
        Assert.Contains("(2 reused): 2 sat, 1 unsat", run.Output);
        Assert.False(rows["in/c.cnf"].GetProperty("reused").GetBoolean());
        Assert.Equal("[1,-2,3]", rows["in/a.cnf"].GetProperty("model").GetRawText());
    }

    [LinuxFact]
    public void A_signal_gives_cancelled_rows_and_keeps_the_finished_ones()
    {
        _folder.Write("a.cnf", Samples.Sat);
        _folder.Write("set.tar", Samples.Tar(("b.cnf", Samples.Endless), ("c.cnf", Samples.Endless)));
        using Tool tool =
            Tool.Start(_folder, "batch", "a.cnf", "-", "set.tar", "--out", "rows.jsonl", "--workers", "1");
        tool.WaitUntil(() => RowCount("rows.jsonl") == 1);
        tool.Feed(Samples.Endless);
        tool.Input.Close();
        tool.Signal("TERM");

        Assert.Equal(0, tool.Wait().ExitCode);
        Assert.Equal(
            new Dictionary<string, string?>
            {
                ["a.cnf"] = "sat",
                ["set.tar!b.cnf"] = "cancelled",
                ["set.tar!c.cnf"] = "cancelled",
                ["-"] = "cancelled",
            },
            Statuses("rows.jsonl"));
    }

    [Fact]
    public void Two_runs_share_a_new_store()
    {
        for (int index = 1; index <= 40; index++)
            _folder.Write($"in/{index}.cnf", $"p cnf {index} 1\n{index} 0\n");

        using Tool first = Tool.Start(_folder, "batch", "in", "--out", "first.jsonl", "--data", "data");
        Outcome second = Tool.Run(_folder, "batch", "in", "--out", "second.csv", "--data", "data");

        Assert.Equal((0, 0), (first.Wait().ExitCode, second.ExitCode));
        Assert.Equal(Enumerable.Repeat("sat", 40), Statuses("first.jsonl").Values);
        Assert.Equal(40, File.ReadLines(_folder["second.csv"]).Count(line => line.Contains(".cnf,sat,")));
    }

    [Fact]
    public void A_refused_batch_leaves_the_output_as_it_was()
    {
        _folder.Write("sat.cnf", Samples.Sat);
        _folder.Write("rows.csv", "sat.cnf\n");
        _folder.Write("data/satcluster.db", "This is not a database.");
        Directory.CreateDirectory(_folder["empty"]);

        Tool.Run(_folder, "batch", "sat.cnf", "--out", "rows.csv", "--data", "data").AssertError("open the store");
        Tool.Run(_folder, "batch", "--list", "rows.csv", "--out", "rows.csv").AssertError("also an input");
        Tool.Run(_folder, "batch", "empty", "--out", "rows.csv").AssertError("found no formula");
        Assert.Equal("sat.cnf\n", File.ReadAllText(_folder["rows.csv"]));
    }

    [LinuxFact]
    public void A_full_disk_ends_the_batch_with_an_error()
    {
        _folder.Write("in/broken.cnf", Samples.Broken);
        _folder.Write("in/endless.cnf", Samples.Endless);
        File.CreateSymbolicLink(_folder["rows.jsonl"], "/dev/full");

        Tool.Run(_folder, "batch", "in", "--out", "rows.jsonl").AssertError("cannot write rows.jsonl");
    }

    private int RowCount(string name) =>
        File.Exists(_folder[name]) ? File.ReadAllText(_folder[name]).Count(letter => letter == '\n') : 0;

    /// <summary>Throws if a file has two rows.</summary>
    private Dictionary<string, JsonElement> Rows(string name) => File.ReadLines(_folder[name])
        .Select(line => JsonElement.Parse(line))
        .ToDictionary(row => row.GetProperty("file").GetString()!.Replace('\\', '/'));

    private Dictionary<string, string?> Statuses(string name) =>
        Rows(name).ToDictionary(row => row.Key, row => row.Value.GetProperty("status").GetString());
}
