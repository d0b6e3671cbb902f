using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Storage;

namespace SatCluster.Grains.Runs;

/// <summary>
/// Tells the store of runs that are over, however long it is away. The endings that gather during one commit share the
/// next.
/// </summary>
internal sealed class Finisher(IJobStore store)
{
    private const int MostPerCommit = 256;

    private List<Ending>? _gathering;
    private Task _latest = Task.CompletedTask;

    public Task FinishAsync(Ending ending, CancellationToken cancellation)
    {
        if (_gathering is { Count: < MostPerCommit })
            _gathering.Add(ending);
        else
            _latest = CommitAsync(_latest, _gathering = [ending], cancellation);
        return _latest;
    }

    public Task RequeueAsync(Claim claim, bool strike, CancellationToken cancellation) =>
        JobParts.PersistAsync(() => store.RequeueAsync([claim], strike), cancellation);

    private async Task CommitAsync(Task earlier, List<Ending> endings, CancellationToken cancellation)
    {
        await earlier.ConfigureAwait(
            ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        if (_gathering == endings)
            _gathering = null;
        await JobParts.PersistAsync(() => store.FinishAsync(endings), cancellation);
    }
}
