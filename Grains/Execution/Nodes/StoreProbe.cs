using Microsoft.Extensions.Logging;
using SatCluster.Grains.Common;
using SatCluster.Grains.Storage;

namespace SatCluster.Grains.Execution.Nodes;

/// <summary>
/// Finds out whether this silo reaches the store. One that does not would hold its jobs and leases for ever, since all
/// its calls wait for the store and its heartbeats go on.
/// </summary>
internal sealed class StoreProbe(IJobStore store, ILogger logger)
{
    private const int LostAfter = 4 * Beats.PerSecond;

    // An object store charges for each call.
    private const int BeatsPerLookAtBlobs = 5 * Beats.PerSecond;

    private Task _probe = Task.CompletedTask;
    private Task _lookAtBlobs = Task.CompletedTask;
    private volatile string? _shortage;
    private volatile string? _blobsAway;
    private int _beats;
    private volatile bool _hasFailed;
    private int _beatsSinceAnswer;

    /// <summary>Whether the latest probe was answered. Any thread may ask.</summary>
    public bool IsAnswering => !_hasFailed;

    /// <summary>A store that is only slow is not lost.</summary>
    public bool IsLost => _hasFailed && _beatsSinceAnswer >= LostAfter;

    /// <summary>
    /// Why a store that answers takes no work: it is full, or its blobs are away. Any thread may ask.
    /// </summary>
    public string? Trouble => _shortage ?? _blobsAway;

    public void Beat()
    {
        if (++_beats % (_blobsAway is null ? BeatsPerLookAtBlobs : Beats.PerSecond) == 0 && _lookAtBlobs.IsCompleted)
            _lookAtBlobs = LookAtBlobsAsync();
        if (++_beatsSinceAnswer >= Beats.PerSecond && _probe.IsCompleted)
            _probe = ProbeAsync();
    }

    private async Task LookAtBlobsAsync()
    {
        try
        {
            await store.CheckBlobsAsync();
            if (_blobsAway is not null)
                logger.BlobsBack();
            _blobsAway = null;
        }
        catch (StoreUnavailableException exception)
        {
            // The look needs the database too, whose outage is told of elsewhere.
            await _probe;
            if (_hasFailed || _blobsAway is not null)
                return;

            logger.BlobsLost(_blobsAway = exception.Message);
        }
    }

    private async Task ProbeAsync()
    {
        try
        {
            await store.GetPartAsync(job: "", key: default);
            string? shortage = await store.CheckSpaceAsync();
            (_hasFailed, _beatsSinceAnswer) = (false, 0);
            if (shortage is not null && _shortage is null)
                logger.StoreFull(shortage);
            else if (shortage is null && _shortage is not null)
                logger.StoreHasRoom();
            _shortage = shortage;
        }
        catch (StoreUnavailableException)
        {
            _hasFailed = true;
        }
    }
}
