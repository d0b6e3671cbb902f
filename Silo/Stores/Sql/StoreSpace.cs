using System.Diagnostics;
using SatCluster.Grains.Storage;

namespace SatCluster.Silo.Stores.Sql;

/// <summary>
/// Refuses formulas and parts while the store is nearly full, so that there is still room for all that frees space or
/// ends a job.
/// </summary>
internal sealed class StoreSpace(ISqlDatabase database, StoredBlobs blobs, long? limit)
{
    private const int ReuseFactor = 20;

    private static readonly TimeSpan ShortestTrust = TimeSpan.FromMilliseconds(100);

    // A disk that is out of sight, or a quota, shows only by a write that fails.
    private static readonly TimeSpan RefusalTrust = TimeSpan.FromSeconds(5);

    private volatile Finding _latest = new(Shortage: null, Time: 0, TimeSpan.Zero);

    /// <summary>Space was freed.</summary>
    public void Forget() => _latest = new Finding(Shortage: null, Time: 0, TimeSpan.Zero);

    /// <summary>Null if there is room.</summary>
    public async ValueTask<string?> ShortageAsync()
    {
        Finding latest = _latest;
        if (Stopwatch.GetElapsedTime(latest.Time) < latest.Trust)
            return latest.Shortage;

        long start = Stopwatch.GetTimestamp();
        string? shortage = await database.ShortageAsync().ConfigureAwait(false)
            ?? await blobs.ShortageAsync().ConfigureAwait(false)
            ?? await OverrunAsync().ConfigureAwait(false);
        TimeSpan trust = ShortestTrust + (ReuseFactor * Stopwatch.GetElapsedTime(start));
        Interlocked.CompareExchange(
            ref _latest, new Finding(shortage, start, trust < RefusalTrust ? trust : RefusalTrust), latest);
        return shortage;
    }

    /// <exception cref="StoreFullException">The write was not tried, or found no room.</exception>
    public async Task<T> FillAsync<T>(Func<Task<T>> write)
    {
        if (await ShortageAsync().ConfigureAwait(false) is { } shortage)
            throw new StoreFullException(shortage);

        try
        {
            return await write().ConfigureAwait(false);
        }
        catch (StoreFullException exception)
        {
            _latest = new Finding(exception.Message, Stopwatch.GetTimestamp(), RefusalTrust);
            throw;
        }
    }

    private async Task<string?> OverrunAsync()
    {
        var sum = new Statement(
            $"""
            SELECT CAST((SELECT coalesce(sum(stored_bytes), 0) FROM jobs)
                + (SELECT coalesce(sum({Content.SizeColumn}), 0) FROM formula_chunks) AS bigint)
            """);
        return limit is not null && (await database.ReadAsync(sum).ConfigureAwait(false))[0].Long(0) >= limit
            ? $"the store has reached its limit of {limit / (double)(1 << 20):0.###} MB"
            : null;
    }

    private sealed record Finding(string? Shortage, long Time, TimeSpan Trust);
}
