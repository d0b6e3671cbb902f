using Npgsql;
using SatCluster.Silo.Stores.Sql;

namespace SatCluster.Silo.Stores.Postgres;

/// <summary>Connections on which the store's settings hold, be the server reached directly or by a pooler.</summary>
/// <remarks>
/// A pooler may give each transaction another session, which it also lends to other clients. So behind one nothing is
/// left in a session: no statement is prepared by name, and each transaction makes its settings for itself.
/// </remarks>
internal sealed class PostgresSessions : IAsyncDisposable
{
    // A queue's tables go from empty to huge between two analyses, and a plan is kept for longer than that. So the
    // planner is left nothing but index scans.
    private static readonly (string Name, string Value)[] Common =
    [
        ("enable_seqscan", "off"), ("enable_bitmapscan", "off"), ("enable_hashjoin", "off"),
        ("enable_mergejoin", "off"), ("jit", "off"), ("plan_cache_mode", "force_generic_plan"),
        ("max_parallel_workers_per_gather", "0"), ("lock_timeout", "2s"), ("work_mem", "16MB"),
    ];

    private static readonly string SessionSettings = Setting(
        isLocal: false,
        [
            .. Common, ("default_transaction_isolation", "read committed"), ("tcp_keepalives_idle", "30"),
            ("tcp_keepalives_interval", "10"), ("tcp_keepalives_count", "3"),
        ]);

    private static readonly Statement[] Opening =
        [new("BEGIN ISOLATION LEVEL READ COMMITTED"), new(Setting(isLocal: true, Common))];

    private static readonly Statement[] Closing = [new("COMMIT")];

    private readonly PostgresSource _direct;
    private readonly PostgresSource _pooled;
    private volatile bool _isPooled;

    public PostgresSessions(NpgsqlConnectionStringBuilder settings)
    {
        _direct = new PostgresSource(settings, SetUpAsync);
        _pooled = new PostgresSource(new(settings.ConnectionString) { MaxAutoPrepare = 0 });
    }

    /// <summary>A connection, and the statements that must go before and after those of a transaction on it.</summary>
    public async Task<(NpgsqlConnection Connection, Statement[] Before, Statement[] After)> OpenAsync(
        CancellationToken cancellation = default)
    {
        if (!_isPooled)
        {
            NpgsqlConnection connection = await _direct.OpenAsync(cancellation).ConfigureAwait(false);
            if (!_isPooled)
                return (connection, [], []);
            await connection.DisposeAsync().ConfigureAwait(false);
        }

        return (await _pooled.OpenAsync(cancellation).ConfigureAwait(false), Opening, Closing);
    }

    public async ValueTask DisposeAsync()
    {
        await _direct.DisposeAsync().ConfigureAwait(false);
        await _pooled.DisposeAsync().ConfigureAwait(false);
    }

    /// <summary>Its last part keeps commits durable on a server that is tuned otherwise.</summary>
    private static string Setting(bool isLocal, (string Name, string Value)[] settings) =>
        "SELECT " + string.Concat(settings.Select(each => $"set_config('{each.Name}', '{each.Value}', {isLocal}), "))
        + "CASE current_setting('synchronous_commit') WHEN 'off' "
        + $"THEN set_config('synchronous_commit', 'on', {isLocal}) END";

    private async Task SetUpAsync(NpgsqlConnection connection)
    {
        // A pooler must get its clients' cancellations itself, so it greets them with a process id of its own making.
        using var process = new NpgsqlCommand("SELECT pg_backend_pid()", connection);
        if (await process.ExecuteScalarAsync().ConfigureAwait(false) as int? != connection.ProcessID)
        {
            _isPooled = true;
            return;
        }

        using var settings = new NpgsqlCommand(SessionSettings, connection);
        await settings.ExecuteNonQueryAsync().ConfigureAwait(false);
    }
}
