using System.Diagnostics;
using SatCluster.Grains.Storage;
using SatCluster.Silo.Stores.Blobs;
using SatCluster.Silo.Stores.Sql;

namespace SatCluster.Silo.Stores.Postgres;

/// <summary>
/// The room on a server's disk, of which SQL tells nothing. A server on this machine may show its folder. Any other
/// counts as full from a write that finds it so until jobs are deleted, or twice its reserve can be written.
/// </summary>
internal sealed class PostgresSpace(PostgresDatabase database, string name, bool isLocal)
{
    // Rows of this size are not compressed.
    private const string Fill = "INSERT INTO reserve SELECT repeat($1, 1000) FROM generate_series(1, 2000)";

    private const long WorthGoingOn = 4 << 20;
    private const int SecondsBetweenKeeping = 60;

    private static readonly TimeSpan TrialInterval = TimeSpan.FromSeconds(5);

    private static readonly Statement Folder = new("SELECT setting FROM pg_settings WHERE name = 'data_directory'");

    private static readonly Statement Reusable = new(
        "SELECT CAST(greatest(0, pg_table_size('parts') - coalesce(sum(stored_bytes), 0)) AS bigint) FROM jobs");

    private static readonly Statement Kept = new("SELECT 1 FROM reserve WHERE filler LIKE 'r%' LIMIT 1");

    // A table that is vacuumed empty loses its maps, and the next vacuum would need room to make them again.
    private static readonly Statement Anchor =
        new("INSERT INTO reserve SELECT '' WHERE NOT EXISTS (SELECT 1 FROM reserve WHERE filler = '')");

    private List<string>? _folders;
    private long _fullAt;
    private long _nextKeeping;
    private long? _storedWhenFull;

    /// <summary>Whether the latest look found it short of space.</summary>
    public bool IsShort { get; private set; }

    private string Full => $"the disk of {name} is full";

    public StoreFullException NoteFull(Exception cause)
    {
        Volatile.Write(ref _fullAt, Stopwatch.GetTimestamp());
        return new StoreFullException(Full, cause);
    }

    public async Task<string?> ShortageAsync()
    {
        _folders ??= isLocal ? await database.KeysAsync(Folder).ConfigureAwait(false) : [];
        string? shortage = _folders is [var folder] && Disk.Shortage(folder, name) is not null
            ? Disk.Shortage(folder, name, (await database.ReadAsync(Reusable).ConfigureAwait(false))[0].Long(0))
            : null;
        if (shortage is null && Volatile.Read(ref _fullAt) is not 0 and long time)
        {
            bool hasRoom = await WasFreedAsync().ConfigureAwait(false)
                || (Stopwatch.GetElapsedTime(time) >= TrialInterval && await TryAsync().ConfigureAwait(false));
            if (hasRoom)
                (_fullAt, _storedWhenFull) = (0, null);
            shortage = hasRoom ? null : Full;
        }

        IsShort = shortage is not null;
        return shortage;
    }

    /// <summary>That it finds no room says nothing of the room inside the other tables.</summary>
    public async Task KeepReserveAsync()
    {
        if (Stopwatch.GetTimestamp() < _nextKeeping || await database.ReadAsync(Kept).ConfigureAwait(false) is [_])
            return;

        _nextKeeping = Stopwatch.GetTimestamp() + (SecondsBetweenKeeping * Stopwatch.Frequency);
        await TryAsync().ConfigureAwait(false);
        Volatile.Write(ref _fullAt, 0);
    }

    /// <summary>Unlike TRUNCATE, this writes no new row of the catalogue, for which there might be no room.</summary>
    public async Task ReleaseAsync()
    {
        await database.RunAsync(Access.Fill, new Statement("DELETE FROM reserve WHERE filler <> ''"))
            .ConfigureAwait(false);
        await database.VacuumAsync("reserve").ConfigureAwait(false);
    }

    /// <summary>What was deleted is room inside the tables, even if the disk gets none of it back.</summary>
    private async Task<bool> WasFreedAsync()
    {
        var sum = new Statement("SELECT CAST(coalesce(sum(stored_bytes), 0) AS bigint) FROM jobs");
        long stored = (await database.ReadAsync(sum).ConfigureAwait(false))[0].Long(0);
        if (stored + WorthGoingOn > (_storedWhenFull ??= stored))
            return false;

        await database.ReclaimAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return true;
    }

    /// <summary>Whether the reserve, and as much again, could be written.</summary>
    private async Task<bool> TryAsync()
    {
        try
        {
            // The reserve is kept through a trial that fails.
            if (await database.ReadAsync(Kept).ConfigureAwait(false) is [])
            {
                await database.RunAsync(Access.Fill, Anchor, new Statement(Fill, "r")).ConfigureAwait(false);
                await database.VacuumAsync("reserve").ConfigureAwait(false);
            }

            await database.RunAsync(
                Access.Fill, new Statement(Fill, "t"), new Statement("DELETE FROM reserve WHERE filler LIKE 't%'"))
                .ConfigureAwait(false);
            await database.VacuumAsync("reserve").ConfigureAwait(false);
            Volatile.Write(ref _fullAt, 0);
            return true;
        }
        catch (StoreUnavailableException exception)
        {
            await database.VacuumAsync("reserve").ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            return exception is not StoreFullException;
        }
    }
}
