using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Storage;

namespace SatCluster.Grains.Execution.Nodes;

/// <summary>
/// Tells the store of runs that are over, however long it is away. The endings that gather during one commit share the
/// next. Any thread may call it.
/// </summary>
internal sealed class Finisher(IJobStore store, Occupancy occupancy, CancellationToken halted)
{
    private const int MostPerCommit = 256;
    private static readonly TimeSpan Gathering = TimeSpan.FromMilliseconds(10);

    private readonly Lock _lock = new();
    private List<Ending>? _gathering;
    private Task _latest = Task.CompletedTask;

    public Task FinishAsync(Ending ending)
    {
        lock (_lock)
        {
            if (_gathering is { Count: < MostPerCommit })
                _gathering.Add(ending);
            else
                _latest = CommitAsync(_latest, _gathering = [ending]);
            return _latest;
        }
    }

    public Task RequeueAsync(Claim claim, bool strike, string? pauseReason, CancellationToken cancellation) =>
        JobParts.PersistAsync(() => store.RequeueAsync([claim], strike, pauseReason), cancellation);

    private async Task CommitAsync(Task earlier, List<Ending> endings)
    {
        await (occupancy.HasBacklog ? Task.WhenAll(earlier, Task.Delay(Gathering, halted)) : earlier)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ForceYielding);
        lock (_lock)
            _gathering = _gathering == endings ? null : _gathering;
        await JobParts.PersistAsync(() => store.FinishAsync(endings), halted).ConfigureAwait(false);
    }
}
