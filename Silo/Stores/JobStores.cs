using SatCluster.Grains.Storage;
using SatCluster.Silo.Stores.Blobs;
using SatCluster.Silo.Stores.Postgres;
using SatCluster.Silo.Stores.Sql;
using SatCluster.Silo.Stores.Sqlite;

namespace SatCluster.Silo.Stores;

/// <summary>Opens a cluster's store, and creates or migrates its tables.</summary>
internal static class JobStores
{
    /// <exception cref="StoreException">
    /// It cannot be opened, is in use, is no store, or is from a newer version.
    /// </exception>
    public static async Task<IJobStore> OpenSqliteAsync(string folder, CancellationToken cancellation = default) =>
        new SqlJobStore(await OpenFolderAsync(folder, cancellation).ConfigureAwait(false), TimeProvider.System);

    /// <summary>On PostgreSQL if there is a connection, and else in the folder.</summary>
    /// <exception cref="StoreException">As for either database, or the blobs are not to be had.</exception>
    public static async Task<IJobStore> OpenAsync(
        string? connection, string folder, StoreOptions options, CancellationToken cancellation) => await OpenAsync(
        connection is null
            ? await OpenFolderAsync(folder, cancellation).ConfigureAwait(false)
            : await PostgresDatabase.OpenAsync(connection, cancellation).ConfigureAwait(false),
        options).ConfigureAwait(false);

    /// <summary>The same store, for its answers alone. Any number of processes may do this beside its silo.</summary>
    /// <exception cref="StoreException">It cannot be opened, is no store, or is from a newer version.</exception>
    public static IJobStore ShareSqlite(string folder) =>
        new SqlJobStore(SqliteDatabase.Open(folder, isOwner: false), TimeProvider.System);

    public static IJobStore OpenScratch() => new SqlJobStore(new ScratchDatabase(), TimeProvider.System);

    /// <summary>All the files that a data folder's store may have.</summary>
    public static IEnumerable<string> FilesIn(string folder) =>
    [
        .. SqliteSession.FilesOf(Path.Join(folder, SqliteDatabase.FileName)),
        .. SqliteSession.FilesOf(Path.Join(folder, LegacyResults.FileName)),
    ];

    /// <summary>The tables include those of membership. Any number of silos may do this at once.</summary>
    /// <exception cref="StoreException">The server refuses us, or the tables are foreign or newer.</exception>
    /// <exception cref="StoreUnavailableException">The server is out of reach for now.</exception>
    public static async Task<IJobStore> OpenPostgresAsync(
        string connection, CancellationToken cancellation = default) =>
        new SqlJobStore(
            await PostgresDatabase.OpenAsync(connection, cancellation).ConfigureAwait(false), TimeProvider.System);

    private static Task<SqliteDatabase> OpenFolderAsync(string folder, CancellationToken cancellation) =>
        Task.Run(() => SqliteDatabase.Open(folder), cancellation);

    private static async Task<IJobStore> OpenAsync(ISqlDatabase database, StoreOptions options)
    {
        IBlobStore? blobs = null;
        try
        {
            blobs = options.Blobs is not { } location ? null
                : location.StartsWith(S3Blobs.Scheme, StringComparison.OrdinalIgnoreCase)
                    ? new S3Blobs(location, options.S3 ?? S3Access.FromEnvironment())
                : location.Contains("://", StringComparison.Ordinal)
                    ? throw new IOException("--blobs takes a folder or s3://BUCKET/PREFIX")
                : new FolderBlobs(location);
            var store = new SqlJobStore(database, TimeProvider.System, blobs, options.Limit);
            await store.TryOutBlobsAsync().ConfigureAwait(false);
            return store;
        }
        catch (Exception exception)
            when (exception is IOException or UnauthorizedAccessException or StoreUnavailableException)
        {
            blobs?.Dispose();
            await database.DisposeAsync().ConfigureAwait(false);
            throw new StoreException(
                exception is StoreUnavailableException
                    ? exception.Message
                    : $"cannot keep blobs in {options.Blobs}: {exception.Message}",
                exception);
        }
    }
}
