using SatCluster.Faults.Jobs;
using SatCluster.Faults.Rig;
using SatCluster.Remote;
using SatCluster.Support.Postgres;

namespace SatCluster.Faults;

/// <summary>How a seed went.</summary>
/// <param name="Recoveries">One for each fault that the cluster got over.</param>
/// <param name="Jobs">Those acknowledged.</param>
/// <param name="Proofs">Those checked.</param>
/// <param name="Failure">The promise that was broken, if any.</param>
internal sealed record SeedReport(IReadOnlyList<Recovery> Recoveries, int Jobs, int Proofs, string? Failure);

/// <summary>
/// Takes a new cluster through every fault. The seed fixes the formulas, the order of the faults and their timing, but
/// not how the processes interleave.
/// </summary>
internal static class SeededRun
{
    public static string JournalOf(int seed, RunOptions options) => Path.Join(options.Logs, $"seed-{seed}.log");

    public static async Task<SeedReport> RunAsync(
        int seed, RunOptions options, PostgresServer database, CancellationToken stop)
    {
        var random = new Random(seed);
        Fault[] faults = [.. options.Faults];
        random.Shuffle(faults);

        Fault[] losses =
            [.. faults.Where(fault => fault is Fault.Kill or Fault.Freeze or Fault.Partition or Fault.Blackout)];
        random.Shuffle(losses);
        JobAge[] older = options.IsTimed ? [JobAge.Old, JobAge.Checkpointed] : [JobAge.Checkpointed];
        Dictionary<Fault, JobAge> ages = losses.Zip(older).ToDictionary();

        using var journal = new Journal(JournalOf(seed, options));
        using var cluster = new TestCluster(database, options, journal);
        using var over = CancellationTokenSource.CreateLinkedTokenSource(stop);
        var ledger = new Ledger(cluster, journal, over.Token);
        List<Recovery> recoveries = [];
        try
        {
            foreach (Fault fault in faults)
            {
                while (cluster.On.Length < 2)
                    cluster.StartSilo();
                await cluster.SettleAsync(stop);
                var round = new Round(cluster, ledger, journal, random.Next(), stop);
                recoveries.Add(await round.RunAsync(fault, ages.GetValueOrDefault(fault), options.Variables));
            }

            await cluster.SettleAsync(stop);
            await ledger.AuditAsync();
            await ledger.DeleteAllAsync();
            bool isLate = options.IsTimed && recoveries.Any(recovery => recovery.IsLate);
            return new SeedReport(recoveries, ledger.Jobs, ledger.Proofs, isLate ? "a recovery was late" : null);
        }
        catch (Exception exception) when (exception is BrokenPromiseException or ClusterException)
        {
            journal.Note($"==== FAILED: {exception}");
            return new SeedReport(recoveries, ledger.Jobs, 0, exception.Message);
        }
        finally
        {
            await over.CancelAsync();
        }
    }
}
