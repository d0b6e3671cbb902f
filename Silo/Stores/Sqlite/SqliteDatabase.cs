using System.Threading.Channels;
using Microsoft.Data.Sqlite;
using SatCluster.Grains.Storage;
using SatCluster.Silo.Stores.Blobs;
using SatCluster.Silo.Stores.Sql;

namespace SatCluster.Silo.Stores.Sqlite;

/// <summary>The database of a data folder. Reads never wait for a commit to reach the disk.</summary>
internal sealed class SqliteDatabase : ISqlDatabase
{
    public const string FileName = "jobs.db";

    private const int Readers = 3;

    // Giving back a page may move another, through the log. So many fit into the reserve.
    private const int PagesPerReclaim = 256;

    // A silo repeats a call that timed out, but a batch would end.
    private const int GuestBusySeconds = 120;

    private static readonly Statement FreePages =
        new("SELECT * FROM pragma_freelist_count, pragma_page_size, pragma_auto_vacuum");

    private readonly string _path;
    private readonly ReserveFile _reserve;
    private readonly FileStream? _ownership;
    private readonly GroupCommitter _writer;
    private readonly Channel<SqliteSession> _idleReaders = Channel.CreateUnbounded<SqliteSession>();
    private int _isDisposed;

    private SqliteDatabase(string path, FileStream? ownership, List<SqliteSession> sessions)
    {
        _path = path;
        _reserve = new ReserveFile(Path.GetDirectoryName(path)!);
        _ownership = ownership;
        _writer = new GroupCommitter(sessions[0]);
        foreach (SqliteSession reader in sessions.Skip(1))
            _idleReaders.Writer.TryWrite(reader);
    }

    public Dialect Dialect => Dialect.Sqlite;

    /// <exception cref="StoreException">
    /// It cannot be opened, is in use, is no store, or is from a newer version.
    /// </exception>
    public static SqliteDatabase Open(string folder, bool isOwner = true)
    {
        string path = Path.GetFullPath(Path.Join(folder, FileName));
        FileStream? ownership = null;
        List<SqliteSession> sessions = [];
        try
        {
            Directory.CreateDirectory(folder);
            ownership = isOwner ? TakeOwnership(folder) : null;
            int patience = isOwner ? SqliteSession.BusySeconds : GuestBusySeconds;
            new ReserveFile(folder).ReleaseToOpen(path);
            sessions.Add(new SqliteSession(path, patience));

            // Only a database that is made so can shrink. An older one reuses its free pages.
            if (new FileInfo(path).Length == 0)
                SqliteSchema.Execute(sessions[0].Connection, "PRAGMA auto_vacuum = INCREMENTAL");
            SqliteSchema.Migrate(sessions[0].Connection, SqliteSchema.Migrations);
            SqliteSchema.Execute(
                sessions[0].Connection,
                """
                PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA cache_size = -32768;
                PRAGMA wal_autocheckpoint = 8192; PRAGMA journal_size_limit = 67108864
                """);
            LegacyResults.Migrate(folder, sessions[0]);
            while (sessions.Count <= Readers)
                sessions.Add(new SqliteSession(path, patience));
            return new SqliteDatabase(path, ownership, sessions);
        }
        catch (Exception exception)
        {
            sessions.ForEach(session => session.Dispose());
            ownership?.Dispose();
            throw exception as StoreException ?? new($"cannot open the store {path}: {exception.Message}", exception);
        }
    }

    public async Task<List<Row>[]> RunAsync(Access access, params IReadOnlyList<Statement> statements)
    {
        if (statements.Count == 0)
            return [];

        try
        {
            return await (access == Access.Read ? QueryAsync(statements) : WriteAsync(access, statements))
                .ConfigureAwait(false);
        }
        catch (SqliteException exception) when (IsFull(exception))
        {
            throw new StoreFullException($"the disk of {_path} is full", exception);
        }
        catch (SqliteException exception)
        {
            throw new StoreUnavailableException($"cannot use the store {_path}: {exception.Message}", exception);
        }
        catch (InvalidOperationException exception) when (Volatile.Read(ref _isDisposed) != 0)
        {
            throw new StoreUnavailableException($"the store {_path} is closed", exception);
        }
    }

    public async Task<string?> ShortageAsync()
    {
        Row free = (await this.ReadAsync(FreePages).ConfigureAwait(false))[0];
        return Disk.Shortage(Path.GetDirectoryName(_path)!, _path, reusable: free.Long(0) * free.Long(1));
    }

    /// <summary>What the log holds has yet to take its room in the database, and must not take the reserve's.</summary>
    public async Task KeepReserveAsync()
    {
        await this.ReadAsync(new Statement("PRAGMA wal_checkpoint(PASSIVE)")).ConfigureAwait(false);
        await Task.Run(_reserve.Keep).ConfigureAwait(false);
    }

    public async Task ReclaimAsync()
    {
        while (await this.ReadAsync(FreePages).ConfigureAwait(false) is [var free]
            && free.Long(0) >= PagesPerReclaim / 4 && free.Long(2) != 0)
        {
            await RunAsync(Access.Write, new Statement($"PRAGMA incremental_vacuum({PagesPerReclaim})"))
                .ConfigureAwait(false);
            await this.ReadAsync(new Statement("PRAGMA wal_checkpoint(TRUNCATE)")).ConfigureAwait(false);
        }
    }

    public async ValueTask DisposeAsync()
    {
        if (Interlocked.Exchange(ref _isDisposed, 1) != 0)
            return;

        for (int closed = 0; closed < Readers; closed++)
            (await _idleReaders.Reader.ReadAsync().ConfigureAwait(false)).Dispose();
        _idleReaders.Writer.Complete();
        await _writer.DisposeAsync().ConfigureAwait(false);
        _ownership?.Dispose();
    }

    /// <summary>
    /// Two lone silos on one store would each take the other's jobs for lost. The lock dies with its holder.
    /// </summary>
    private static FileStream TakeOwnership(string folder)
    {
        string path = Path.Join(folder, "jobs.lock");
        try
        {
            // NFS grants an exclusive lock only on a file that is open for writing, and .NET ignores its refusal.
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException exception) when (File.Exists(path))
        {
            throw new StoreException(
                $"another satcluster serve is using {folder}: stop it, use another --data folder, or share a "
                + "database with --postgres",
                exception)
            {
                IsInUse = true,
            };
        }
    }

    /// <summary>A user's quota on a disk shows as a failure to write.</summary>
    private static bool IsFull(SqliteException exception) => exception.SqliteErrorCode == SQLitePCL.raw.SQLITE_FULL
        || exception.SqliteExtendedErrorCode is SQLitePCL.raw.SQLITE_IOERR_WRITE or SQLitePCL.raw.SQLITE_IOERR_SHMSIZE;

    private async Task<List<Row>[]> WriteAsync(Access access, IReadOnlyList<Statement> statements)
    {
        try
        {
            return await _writer.WriteAsync(statements).ConfigureAwait(false);
        }
        catch (SqliteException exception) when (IsFull(exception) && access != Access.Fill)
        {
            _reserve.Release();
            return await _writer.WriteAsync(statements).ConfigureAwait(false);
        }
    }

    private async Task<List<Row>[]> QueryAsync(IReadOnlyList<Statement> statements)
    {
        // A grain's turn must not wait for the disk. A thread of its own would only wait for the answer.
        SqliteSession reader = await _idleReaders.Reader.ReadAsync().AsTask().ConfigureAwait(
            Thread.CurrentThread.IsThreadPoolThread ? ConfigureAwaitOptions.ForceYielding : ConfigureAwaitOptions.None);
        try
        {
            return reader.Read(statements);
        }
        finally
        {
            _idleReaders.Writer.TryWrite(reader);
        }
    }
}
