using System.Runtime.CompilerServices;
using SatCluster.Grains.Execution;
using SatCluster.Grains.Execution.Workers;
using SatCluster.Solver.Parallelism.Hosting;
using SatCluster.Solver.Proofs.Logging;

namespace SatCluster.Cluster.Tests.Execution;

/// <summary>Holds the lock of a worker's proof log until it is disposed, as a write to a hung disk would.</summary>
internal sealed class HungDisk : IDisposable
{
    private readonly TaskCompletionSource _held = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource _released = new();

    /// <summary>Waits until the silo has a worker that has begun on a job.</summary>
    public static async Task<HungDisk> UnderAsync(TestSilo silo)
    {
        SearchSite? site = await TestCluster.UntilAsync(
            () => Task.FromResult(silo.Worker is { } grain ? TeamOf(grain)?.Site : null),
            site => site is { HasOneWorker: true, Effort.Ticks: > 0 });

        var disk = new HungDisk();
        Lock newest = LockOf(LogsOf(site!.Proofs!).MaxBy(log => log.Key).Value);
        new Thread(() => disk.Hold(newest)) { IsBackground = true }.Start();
        await disk._held.Task;
        return disk;
    }

    public void Dispose() => _released.SetResult();

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_team")]
    private static extern ref WorkerTeam? TeamOf(WorkerGrain grain);

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_logs")]
    private static extern ref Dictionary<int, ProofLog> LogsOf(ProofWorkspace workspace);

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_lock")]
    private static extern ref Lock LockOf(ProofLog log);

    private void Hold(Lock log)
    {
        lock (log)
        {
            _held.SetResult();
            _released.Task.Wait();
        }
    }
}
