using System.Text.Json;
using SatCluster.Cluster.Tests.Client;
using static SatCluster.Cluster.Tests.Releases.Pins;

namespace SatCluster.Cluster.Tests.Releases;

public sealed class LocalStoreTests
{
    public static TheoryData<string> Versions => Release.Versions;

    [ReleaseTheory]
    [MemberData(nameof(Versions))]
    public void A_batch_reuses_every_released_answer(string version)
    {
        using var release = new Release(version);
        release.Restore("satcluster.db", "store");

        Assert.All(release.Json("stores/satcluster.db.answers.json").EnumerateArray(), batch =>
        {
            release.Succeed($"batch {batch.Text("arguments")} --models --data store --out rows.jsonl");

            JsonElement[] rows = JsonLines(File.ReadAllText(release.Folder["rows.jsonl"]));
            Assert.All(rows, row => Assert.True(row.GetProperty("reused").GetBoolean(), $"Solved again: {row}"));
            AssertValuesKept(ByFile(batch.Items("rows")), ByFile(rows), except: "reused");
        });

        static JsonElement[] ByFile(JsonElement[] rows) => [.. rows.OrderBy(row => row.Text("file"))];
    }

    [ReleaseTheory]
    [MemberData(nameof(Versions))]
    public void A_released_map_extends_a_model(string version)
    {
        using var release = new Release(version);
        release.Restore("model.map", ".");
        release.Restore("simplified.model", ".");

        Outcome extended = release.Succeed("extend half-sat.cnf.gz --map model.map --model simplified.model");

        release.Folder.Write("original.model", extended.Output);
        release.Succeed("check half-sat.cnf.gz --model original.model");
        Assert.Equal(1, release.Run("check half-sat.cnf.gz --model simplified.model").ExitCode);
    }

    [ReleaseTheory]
    [MemberData(nameof(Versions))]
    public void An_experiment_goes_on_from_a_released_journal(string version)
    {
        using var release = new Release(version);
        release.Restore("journal.jsonl", "plan-results");
        string released = release.Text("stores/journal.jsonl");

        Outcome outcome = release.Succeed("experiment plan.json");

        // Another build makes its own runs again. The baseline's, which are the journal's last lines, still hold.
        Assert.Contains("3 runs to make, 3 reused", outcome.Errors);
        string journal = File.ReadAllText(release.Folder["plan-results/journal.jsonl"]);
        Assert.StartsWith(released, journal, StringComparison.Ordinal);
        JsonElement[] runs = JsonLines(released)[1..];
        Assert.Equal(runs[..3].Select(Answer).Order(), JsonLines(journal[released.Length..]).Select(Answer).Order());
        string table = File.ReadAllText(release.Folder["plan-results/runs.csv"]);
        Assert.All(runs[3..], run => Assert.Contains(run.Text("key"), table));

        static string Answer(JsonElement run) => $"{run.Text("run")}: {run.Text("status")}";
    }

    [ReleaseTheory]
    [MemberData(nameof(Versions))]
    public void A_released_plugin_file_registers_its_heuristic_and_its_solver(string version)
    {
        using var release = new Release(version);

        Outcome outcome = release.Run(
            "solve unsat.cnf --plugins plugins.json --strategy cubes --no-preprocess --split mine --external peer");

        outcome.AssertAnswer(20, "UNSATISFIABLE");
        Assert.Contains("c method external", outcome.Lines);
    }
}
