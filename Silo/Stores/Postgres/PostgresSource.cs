using System.Data.Common;
using System.Security.Cryptography.X509Certificates;
using Npgsql;

namespace SatCluster.Silo.Stores.Postgres;

/// <summary>Pooled connections to whichever of the listed hosts takes writes.</summary>
/// <remarks>
/// It stays with a host until that fails. Npgsql's own search starts from the first host again every few seconds, so
/// a former primary that is switched off would stall every call for the length of a timeout.
/// </remarks>
internal sealed class PostgresSource : DbDataSource
{
    // Behind a pooler, a connection outlives its server's change of role.
    private const int RoleCheckSeconds = 60;

    private readonly PostgresHost[] _hosts;
    private readonly NpgsqlDataSource[] _pools;
    private readonly Func<NpgsqlConnection, Task>? _setUp;
    private volatile int _primary;

    /// <param name="settings">From <see cref="PostgresSettings.Parse"/>.</param>
    /// <param name="setUp">Is given each new connection to a primary.</param>
    public PostgresSource(NpgsqlConnectionStringBuilder settings, Func<NpgsqlConnection, Task>? setUp = null)
    {
        (_hosts, _setUp) = (PostgresHost.AllOf(settings), setUp);
        _pools = Array.ConvertAll(_hosts, host => PoolFor(host, settings));
    }

    public override string ConnectionString => _pools[_primary].ConnectionString;

    public async Task<NpgsqlConnection> OpenAsync(CancellationToken cancellation = default)
    {
        List<(PostgresHost Host, Exception Cause)> failures = [];
        for (int index = _primary; failures.Count < _hosts.Length; index = (index + 1) % _hosts.Length)
        {
            try
            {
                NpgsqlConnection open = await _pools[index].OpenConnectionAsync(cancellation).ConfigureAwait(false);
                _primary = index;
                return open;
            }
            catch (Exception exception) when (_hosts.Length > 1 && PostgresFailures.IsExternal(exception))
            {
                failures.Add((_hosts[index], exception));
            }
        }

        throw new NoPrimaryException(
            string.Join("; ", failures.Select(each => $"{each.Host}: {PostgresFailures.CauseOf(each.Cause)}")),
            failures.Any(each => PostgresFailures.MayPass(each.Cause)));
    }

    protected override DbConnection CreateDbConnection() => _pools[_primary].CreateConnection();

    protected override async ValueTask<DbConnection> OpenDbConnectionAsync(CancellationToken cancellationToken) =>
        await OpenAsync(cancellationToken).ConfigureAwait(false);

    protected override void Dispose(bool disposing)
    {
        Array.ForEach(_pools, pool => pool.Dispose());
        base.Dispose(disposing);
    }

    protected override ValueTask DisposeAsyncCore()
    {
        Dispose(disposing: true);
        return base.DisposeAsyncCore();
    }

    private static X509Certificate2Collection SystemRoots()
    {
        using var store = new X509Store(StoreName.Root, StoreLocation.LocalMachine, OpenFlags.ReadOnly);
        return store.Certificates;
    }

    private NpgsqlDataSource PoolFor(PostgresHost host, NpgsqlConnectionStringBuilder settings)
    {
        var builder = new NpgsqlDataSourceBuilder(settings.ConnectionString);
        NpgsqlConnectionStringBuilder own = builder.ConnectionStringBuilder;
        (own.Host, own.Port) = (host.Name, host.Port);
        if (_hosts.Length > 1)
            own.ConnectionLifetime = RoleCheckSeconds;

        // A server has no TLS on its socket, and libpq asks for none.
        if (host.IsSocket)
            (own.SslMode, own.SslNegotiation) = (SslMode.Disable, SslNegotiation.Postgres);
        if (own.RootCertificate == PostgresSettings.SystemRoots)
        {
            own.RootCertificate = null;
            builder.UseRootCertificatesCallback(SystemRoots);
        }

        return builder
            .ConfigureTypeLoading(types => types.EnableTypeLoading(false))
            .UsePhysicalConnectionInitializer(connection => AdmitAsync(connection).GetAwaiter().GetResult(), AdmitAsync)
            .Build();
    }

    private async Task AdmitAsync(NpgsqlConnection connection)
    {
        using var role = new NpgsqlCommand("SHOW transaction_read_only", connection);
        if (_hosts.Length > 1 && await role.ExecuteScalarAsync().ConfigureAwait(false) is "on")
            throw new NoPrimaryException("it is a standby, or is read-only", mayPass: true);
        if (_setUp is not null)
            await _setUp(connection).ConfigureAwait(false);
    }
}
