using Microsoft.Data.Sqlite;
using SatCluster.Grains.Storage;
using SatCluster.Silo.Stores.Sql;

namespace SatCluster.Silo.Stores.Sqlite;

/// <summary>
/// A database that ends with its process: SQLite keeps it in memory, and spills it to a file with no name. No call
/// waits for a disk, so each runs on its caller's thread.
/// </summary>
internal sealed class ScratchDatabase : ISqlDatabase
{
    // It opens while the silo starts.
    private readonly Task<SqliteSession> _session = Task.Run(Open);
    private readonly Lock _lock = new();
    private bool _isDisposed;

    public Dialect Dialect => Dialect.Sqlite;

    public async Task<List<Row>[]> RunAsync(Access access, params IReadOnlyList<Statement> statements)
    {
        try
        {
            SqliteSession session = await _session.ConfigureAwait(false);
            lock (_lock)
            {
                return statements.Count == 0 ? []
                    : _isDisposed ? throw new StoreUnavailableException("the temporary store is closed")
                    : access == Access.Read ? session.Read(statements)
                    : session.Run(writes: true, statements)[0];
            }
        }
        catch (SqliteException exception)
        {
            throw new StoreUnavailableException($"cannot use the temporary store: {exception.Message}", exception);
        }
    }

    public async ValueTask DisposeAsync()
    {
        await ((Task)_session).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        lock (_lock)
        {
            if (!_isDisposed && _session.IsCompletedSuccessfully)
                _session.Result.Dispose();
            _isDisposed = true;
        }
    }

    /// <summary>Foreign keys are off, since a formula that is lent has no row.</summary>
    private static SqliteSession Open()
    {
        var session = new SqliteSession(path: "");
        SqliteSchema.Execute(
            session.Connection, "PRAGMA foreign_keys = OFF; PRAGMA journal_mode = MEMORY; PRAGMA cache_size = -65536");
        SqliteSchema.Migrate(session.Connection, SqliteSchema.Migrations);
        return session;
    }
}
