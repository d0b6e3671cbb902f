using SatCluster.Silo.Rows;
using SatCluster.Workbench.Experiments.Running;

namespace SatCluster.Cluster.Tests.Experiments;

public sealed class JournalTests : IDisposable
{
    private const string Header = """{"format":"satcluster-experiment","version":1,"id":"x"}""" + "\n";

    private readonly Lab _lab = new();
    private readonly PlannedRun[] _runs;

    public JournalTests() => _runs = PlannedRun.AllOf(_lab.Read(""), "");

    public void Dispose() => _lab.Dispose();

    [Fact]
    public void A_line_of_version_1_is_read_and_one_that_was_cut_short_is_dropped()
    {
        string line = $$$"""{"key":"{{{_runs[0].Key}}}","run":"r","status":"unsat","machine":"m","is_crowded":true,"""
            + """ "seconds":1.5,"makespan":7,"ticks":9,"rests_on":"kissat","cube_costs":{"40":2}}""";
        _lab.Folder.Write("plan-results/journal.jsonl", $"{Header}{line}\n{line[..^1]}{new string(' ', 500)}");

        using (var first = new Journal(_lab.Journal))
            first.Add(RunRecord.Of(_runs[1], RowStatus.Unknown, "m"));

        using var journal = new Journal(_lab.Journal);
        RunRecord old = journal.LastOf(_runs[0])!;
        Assert.Equal(
            (RowStatus.Unsat, true, 1.5, 7, 9, "kissat", 2),
            (old.Status, old.IsCrowded, old.Seconds, old.Makespan, old.Ticks, old.RestsOn, old.CubeCosts![40]));
        Assert.Equal(1, journal.AttemptsAt(_runs[0]));
        Assert.Equal(RowStatus.Unknown, journal.LastOf(_runs[1])!.Status);
    }

    [Theory]
    [InlineData("{\"format\":\"satcluster-experiment\",\"version\":2}\n", "needs a newer satcluster")]
    [InlineData("my notes", "is not the journal of an experiment")]
    [InlineData(Header + "{\"key\":\"k\"}\n", "line 2 is damaged")]
    public void A_journal_that_cannot_be_trusted_is_refused_and_left_alone(string text, string cause)
    {
        _lab.Folder.Write("plan-results/journal.jsonl", text);

        Assert.Contains(cause, Assert.Throws<InvalidDataException>(() => new Journal(_lab.Journal)).Message);
        Assert.Equal(text, File.ReadAllText(_lab.Journal));
    }

    [Fact]
    public void Only_one_experiment_has_a_journal_at_a_time()
    {
        using var first = new Journal(_lab.Journal);

        Assert.Contains("another experiment", Assert.Throws<IOException>(() => new Journal(_lab.Journal)).Message);
    }

    [Fact]
    public void A_run_whose_formula_has_other_bytes_by_now_is_an_error_and_is_made_again()
    {
        using var journal = new Journal(_lab.Journal);
        var schedule = new Schedule(_runs, journal);
        _lab.Folder.Write("sat.cnf", Samples.Unsat);
        File.SetLastWriteTimeUtc(_lab.Folder["unsat.cnf"], DateTime.UnixEpoch);

        schedule.Run(schedule.Pending, new LocalRunner(1).Solve, parallel: 1, default);

        Assert.Contains("changed", journal.LastOf(_runs[0])!.Error);
        Assert.Equal([_runs[0]], new Schedule(_runs, journal).Pending);
    }
}
