using SatCluster.Faults;
using SatCluster.Support.Postgres;

namespace SatCluster.Cluster.Tests.Faults;

/// <summary>
/// Tests that start several silo processes. They run alone, or their silos would starve and be declared dead.
/// </summary>
[CollectionDefinition(nameof(ManySilos), DisableParallelization = true)]
public sealed class ManySilos;

[Collection(nameof(ManySilos))]
public sealed class ShortFaultRunTests
{
    [PostgresFact]
    public async Task Every_job_has_one_right_result_after_a_kill_a_database_restart_and_a_blackout()
    {
        using var folder = new Scratch();
        using var database = new PostgresServer();
        var options =
            new RunOptions(folder.Root) { Faults = [Fault.Kill, Fault.Database, Fault.Blackout], IsTimed = false };

        SeedReport report = await SeededRun.RunAsync(1, options, database, CancellationToken.None);

        Assert.True(report.Failure is null, $"{report.Failure}\n{File.ReadAllText(SeededRun.JournalOf(1, options))}");
        Assert.Equal(options.Faults.Order(), report.Recoveries.Select(recovery => recovery.Fault).Order());
        Assert.InRange(report.Proofs, options.Faults.Count, report.Jobs - 1);
    }
}
