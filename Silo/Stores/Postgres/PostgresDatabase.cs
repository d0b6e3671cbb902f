using Npgsql;
using SatCluster.Grains.Storage;
using SatCluster.Silo.Stores.Sql;
using static SatCluster.Silo.Stores.Postgres.PostgresFailures;

namespace SatCluster.Silo.Stores.Postgres;

/// <summary>The database that the silos of a cluster share. The server groups the commits of all of them.</summary>
internal sealed class PostgresDatabase : ISqlDatabase
{
    private const int Tries = 3;
    private const int LongWriteSeconds = 600;

    // A silo that freezes or vanishes halfway through sending a transaction would keep its locks for minutes.
    private static readonly Statement EvictStalledSilos = new(
        """
        SELECT pg_terminate_backend(pid) FROM pg_stat_activity
        WHERE datname = current_database() AND usename = current_user
            AND application_name = current_setting('application_name') AND backend_xid IS NOT NULL
            AND wait_event_type = 'Client' AND xact_start < now() - interval '2 seconds'
        """);

    private readonly PostgresSessions _sessions;
    private readonly PostgresSpace _space;
    private readonly string _name;

    private PostgresDatabase(NpgsqlConnectionStringBuilder settings)
    {
        (_sessions, _name) = (new PostgresSessions(settings), PostgresSettings.Describe(settings));
        _space =
            new PostgresSpace(this, _name, isLocal: settings.Host is "localhost" or "127.0.0.1" or "::1" or ['/', ..]);
    }

    public Dialect Dialect => Dialect.Postgres;

    /// <exception cref="StoreException">
    /// The server refuses us, the tables are foreign or newer, or silos of another version use them.
    /// </exception>
    /// <exception cref="StoreUnavailableException">The server is out of reach for now.</exception>
    public static async Task<PostgresDatabase> OpenAsync(string connection, CancellationToken cancellation)
    {
        NpgsqlConnectionStringBuilder settings = PostgresSettings.Parse(connection);
        string name = PostgresSettings.Describe(settings);
        PostgresDatabase? database = null;
        try
        {
            database = new PostgresDatabase(settings);
            using NpgsqlConnection open =
                (await database._sessions.OpenAsync(cancellation).ConfigureAwait(false)).Connection;
            await SiloVersions.EnsureNoOtherAsync(open, name, cancellation).ConfigureAwait(false);
            await PostgresSchema.MigrateAsync(open, PostgresSchema.Migrations, name, cancellation)
                .ConfigureAwait(false);
            return database;
        }
        catch (Exception exception)
        {
            if (database is not null)
                await database.DisposeAsync().ConfigureAwait(false);
            if (exception is StoreException or OperationCanceledException)
                throw;

            string message = $"cannot open {name}: {CauseOf(exception)}";
            throw exception switch
            {
                _ when MayPass(exception) => new StoreUnavailableException(message, exception),
                PostgresException { SqlState: PostgresErrorCodes.DuplicateTable } =>
                    new StoreException($"{message}; give SatCluster a database of its own", exception),
                _ => new StoreException(message, exception),
            };
        }
    }

    public async Task<List<Row>[]> RunAsync(Access access, params IReadOnlyList<Statement> statements)
    {
        if (statements.Count == 0)
            return [];

        try
        {
            for (int tries = 1; ; tries++)
            {
                try
                {
                    return await SendAsync(access, statements).ConfigureAwait(false);
                }
                catch (PostgresException exception) when (exception.SqlState == PostgresErrorCodes.DiskFull)
                {
                    StoreFullException full = _space.NoteFull(exception);
                    if (access is Access.Fill or Access.Read || tries > 1)
                        throw full;
                    await _space.ReleaseAsync().ConfigureAwait(false);
                }
                catch (PostgresException exception) when (tries < Tries && LostARace(exception))
                {
                    if (exception.SqlState == PostgresErrorCodes.LockNotAvailable)
                        await SendAsync(Access.Write, [EvictStalledSilos]).ConfigureAwait(false);
                }
            }
        }
        catch (Exception exception) when (IsExternal(exception) || exception is ObjectDisposedException)
        {
            throw new StoreUnavailableException($"cannot use {_name}: {CauseOf(exception)}", exception);
        }
    }

    public Task<string?> ShortageAsync() => _space.ShortageAsync();

    public Task KeepReserveAsync() => _space.KeepReserveAsync();

    /// <summary>Autovacuum does this within minutes, which is soon enough unless space is short.</summary>
    public Task ReclaimAsync() => _space.IsShort ? VacuumAsync("parts, formula_chunks") : Task.CompletedTask;

    public async Task VacuumAsync(string tables)
    {
        try
        {
            using NpgsqlConnection connection = (await _sessions.OpenAsync().ConfigureAwait(false)).Connection;
            using var vacuum = new NpgsqlCommand($"VACUUM (SKIP_LOCKED) {tables}", connection);
            vacuum.CommandTimeout = LongWriteSeconds;
            await vacuum.ExecuteNonQueryAsync().ConfigureAwait(false);
        }
        catch (PostgresException exception) when (exception.SqlState == PostgresErrorCodes.DiskFull)
        {
            // A table's first vacuum makes two files.
            await (tables == "reserve" ? Task.CompletedTask : _space.ReleaseAsync()).ConfigureAwait(false);
            throw _space.NoteFull(exception);
        }
        catch (Exception exception) when (IsExternal(exception) || exception is ObjectDisposedException)
        {
            throw new StoreUnavailableException($"cannot use {_name}: {CauseOf(exception)}", exception);
        }
    }

    public ValueTask DisposeAsync() => _sessions.DisposeAsync();

    /// <summary>These certainly rolled the transaction back, so it can be sent again unseen.</summary>
    private static bool LostARace(PostgresException exception) => exception.SqlState
        is PostgresErrorCodes.DeadlockDetected or PostgresErrorCodes.LockNotAvailable
        or PostgresErrorCodes.ForeignKeyViolation;

    /// <summary>A batch is one round trip and one transaction.</summary>
    private async Task<List<Row>[]> SendAsync(Access access, IReadOnlyList<Statement> statements)
    {
        (NpgsqlConnection connection, Statement[] before, Statement[] after) =
            await _sessions.OpenAsync().ConfigureAwait(false);
        using (connection)
        {
            List<Row>[] results =
                await SendAsync(connection, access, [.. before, .. statements, .. after]).ConfigureAwait(false);
            return results[before.Length..^after.Length];
        }
    }

    private static async Task<List<Row>[]> SendAsync(NpgsqlConnection connection, Access access, Statement[] statements)
    {
        using var batch = new NpgsqlBatch(connection);
        batch.Timeout = access == Access.LongWrite ? LongWriteSeconds : connection.CommandTimeout;
        foreach (Statement statement in statements)
        {
            var command = new NpgsqlBatchCommand(statement.Sql);
            foreach (object argument in statement.Arguments)
                command.Parameters.Add(new NpgsqlParameter { Value = argument });
            batch.BatchCommands.Add(command);
        }

        var results = new List<Row>[statements.Length];
        NpgsqlDataReader reader = await batch.ExecuteReaderAsync().ConfigureAwait(false);
        await using (reader.ConfigureAwait(false))
        {
            // The reader passes over the statements that have no columns.
            for (int index = 0; index < results.Length; index++)
            {
                results[index] = [];
                if (!statements[index].HasResult)
                    continue;

                while (await reader.ReadAsync().ConfigureAwait(false))
                    results[index].Add(new Row(reader));
                await reader.NextResultAsync().ConfigureAwait(false);
            }

            // Closing waits for the commit, and reports its failure.
            await reader.CloseAsync().ConfigureAwait(false);
        }

        return results;
    }
}
