using SatCluster.Support;
using SatCluster.Tester;
using SatCluster.Tester.Cases;

namespace SatCluster.Cluster.Tests.Tester;

public sealed class SeededRunsTests : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory();

    [Theory]
    [InlineData(nameof(Driver.Engine), 300)]
    [InlineData(nameof(Driver.Threads), 150)]
    [InlineData(nameof(Driver.Grains), 60)]
    [InlineData(nameof(Driver.Splits), 40)]
    [InlineData(nameof(Driver.Faults), 1500)]
    [InlineData(nameof(Driver.Resumes), 150)]
    public async Task Seeded_runs_give_right_answers_and_proofs(string driver, int runs)
    {
        using var report = new StringWriter();
        int failures = await RunAsync(
            Enumerable.Range(0, runs).Select(seed => CaseGenerator.Draw(seed, Enum.Parse<Driver>(driver))), report);
        Assert.True(failures == 0, report.ToString());
        Assert.Contains($"| {driver.ToLowerInvariant()} | {runs} |", report.ToString());
    }

    [Fact]
    public async Task A_job_that_cannot_cooperate_is_reported_with_its_replay_command()
    {
        Case test = CaseGenerator.Draw(7, Driver.Splits);
        using var report = new StringWriter();
        Assert.Equal(1, await RunAsync([test with { Options = test.Options with { Workers = 1 } }], report));
        Assert.Contains("no unit was imported", report.ToString());
        Assert.Contains("--seed 7 --runs 1 --driver splits", report.ToString());
        Case saved = CaseFile.Read(Path.Combine(_folder.FullName, "splits-7.cnf"), test);
        Assert.Equal(test.Clauses.ToArrays(), saved.Clauses.ToArrays());
    }

    public void Dispose() => _folder.Delete(recursive: true);

    private async Task<int> RunAsync(IEnumerable<Case> cases, TextWriter report)
    {
        await using var runner = new CaseRunner(new Oracle(cadical: null), TimeSpan.FromMinutes(2));
        return await new Campaign(runner, _folder.FullName, TimeSpan.Zero, report).RunAsync(cases, mostFailures: 1);
    }
}
