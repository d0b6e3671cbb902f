using SatCluster.Grains.Common;
using SatCluster.Grains.Storage;

namespace SatCluster.Grains.Execution.Nodes;

/// <summary>
/// Finds out whether this silo reaches the store. One that does not would hold its jobs and leases for ever, since all
/// its calls wait for the store and its heartbeats go on.
/// </summary>
internal sealed class StoreProbe(IJobStore store)
{
    private const int LostAfter = 4 * Beats.PerSecond;

    private Task _probe = Task.CompletedTask;
    private volatile bool _hasFailed;
    private int _beatsSinceAnswer;

    /// <summary>Whether the latest probe was answered. Any thread may ask.</summary>
    public bool IsAnswering => !_hasFailed;

    /// <summary>A store that is only slow is not lost.</summary>
    public bool IsLost => _hasFailed && _beatsSinceAnswer >= LostAfter;

    public void Beat()
    {
        if (++_beatsSinceAnswer >= Beats.PerSecond && _probe.IsCompleted)
            _probe = ProbeAsync();
    }

    private async Task ProbeAsync()
    {
        try
        {
            await store.GetPartAsync(job: "", key: default);
            (_hasFailed, _beatsSinceAnswer) = (false, 0);
        }
        catch (StoreUnavailableException)
        {
            _hasFailed = true;
        }
    }
}
