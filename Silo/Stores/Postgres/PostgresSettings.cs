using System.Data.Common;
using Npgsql;
using SatCluster.Silo.Stores.Sql;

namespace SatCluster.Silo.Stores.Postgres;

/// <summary>Reads what <c>--postgres</c> is given. No message repeats it, as it may hold a password.</summary>
internal static class PostgresSettings
{
    /// <summary>In place of a root certificate's file, the authorities that the machine trusts.</summary>
    public const string SystemRoots = "system";

    private const string Expected =
        "expected Host=HOST;Database=NAME;Username=USER;Password=SECRET or postgresql://USER:SECRET@HOST/NAME";

    private const string DebianSockets = "/var/run/postgresql";
    private const int UsualKeepAliveSeconds = 30;

    /// <summary>Takes what <c>psql</c> takes, or Npgsql's keywords, and fills in what suits a silo.</summary>
    /// <param name="connection">What the user gave.</param>
    /// <param name="environment">Gives a variable's value; by default, this process's.</param>
    /// <exception cref="StoreException">It is neither, or asks for what cannot be done.</exception>
    public static NpgsqlConnectionStringBuilder Parse(string connection, Func<string, string?>? environment = null)
    {
        environment ??= Environment.GetEnvironmentVariable;
        NpgsqlConnectionStringBuilder settings = Defaults();
        Dictionary<string, string>? given = ReadAsLibpq(connection);
        foreach ((string keyword, string variable) in LibpqKeywords.SecurityVariables)
        {
            if (given?.ContainsKey(keyword) != true && environment(variable) is { Length: > 0 } value)
                Translate(settings, keyword, value, variable);
        }

        if (given is null)
            ApplyNpgsql(settings, connection);
        else
            ApplyLibpq(settings, given, environment);

        if (settings.TcpKeepAliveInterval > 0 && settings.TcpKeepAliveTime == 0)
            settings.TcpKeepAliveTime = UsualKeepAliveSeconds;
        if (settings.TargetSessionAttributes is "standby" or "read-only")
            throw new StoreException("a silo needs the PostgreSQL primary: set target_session_attrs=read-write");

        // PostgresSource finds the primary.
        settings.Remove("Target Session Attributes");
        SettleTrust(settings, environment("HOME"));
        return string.IsNullOrEmpty(settings.Host) ? throw Refusal("names no host") : settings;
    }

    /// <summary>Names the database for a message.</summary>
    public static string Describe(NpgsqlConnectionStringBuilder settings) =>
        $"PostgreSQL database '{settings.Database ?? settings.Username}' at "
        + string.Join(", ", PostgresHost.AllOf(settings));

    private static NpgsqlConnectionStringBuilder Defaults() => new()
    {
        ApplicationName = "satcluster",
        Timeout = 5,
        CommandTimeout = 10,

        // Forty silos must fit in a server's connections.
        MaxPoolSize = 6,
        ConnectionIdleLifetime = 60,
        MaxAutoPrepare = 64,
        AutoPrepareMinUsages = 2,
        NoResetOnClose = true,
        TcpKeepAlive = true,

        // Trying Kerberos first costs a round trip, and prints an error where its library is missing.
        GssEncryptionMode = GssEncryptionMode.Disable,
    };

    private static Dictionary<string, string>? ReadAsLibpq(string connection)
    {
        try
        {
            return LibpqSyntax.Read(connection);
        }
        catch (FormatException)
        {
            throw Refusal("is not a valid URL");
        }
    }

    private static void ApplyNpgsql(NpgsqlConnectionStringBuilder settings, string connection)
    {
        DbConnectionStringBuilder pairs;
        try
        {
            pairs = new DbConnectionStringBuilder { ConnectionString = connection };
        }
        catch (ArgumentException)
        {
            throw Refusal("cannot be read");
        }

        foreach (string keyword in pairs.Keys)
        {
            // With spaces between the settings, the first value would hold all the others.
            if (((string)pairs[keyword]).Contains(" password=", StringComparison.OrdinalIgnoreCase))
                throw Refusal("needs semicolons between its settings");
            Set(settings, keyword, (string)pairs[keyword], keyword);
        }
    }

    private static void ApplyLibpq(
        NpgsqlConnectionStringBuilder settings, Dictionary<string, string> given, Func<string, string?> environment)
    {
        foreach ((string keyword, string variable) in LibpqKeywords.Variables)
        {
            if (environment(variable) is { Length: > 0 } value)
                given.TryAdd(keyword, value);
        }

        given.Remove("host", out string? names);
        given.Remove("hostaddr", out string? addresses);
        given.Remove("port", out string? ports);
        foreach ((string keyword, string value) in given)
            Translate(settings, keyword, value, keyword);

        // Npgsql checks a certificate against what it has called.
        if (names is not null && addresses is not null && settings.SslMode == SslMode.VerifyFull)
            throw new StoreException("PostgreSQL's 'hostaddr' is not supported with verify-full: give only 'host'");
        settings.Host = string.Join(',', Pair((addresses ?? names ?? "").Split(','), (ports ?? "").Split(',')));
    }

    private static IEnumerable<PostgresHost> Pair(string[] hosts, string[] ports)
    {
        if (ports.Length != 1 && ports.Length != hosts.Length)
            throw Refusal($"has {ports.Length} ports for {hosts.Length} hosts");

        string sockets = Directory.Exists(DebianSockets) ? DebianSockets : "/tmp";
        return hosts.Select((host, index) => new PostgresHost(
            host == "" ? sockets : host,
            ports[index % ports.Length] is "" ? NpgsqlConnection.DefaultPort
                : ushort.TryParse(ports[index % ports.Length], out ushort port) && port > 0 ? port
                : throw Refusal("has a wrong value for 'port'")));
    }

    private static void Translate(NpgsqlConnectionStringBuilder settings, string keyword, string value, string source)
    {
        if (LibpqKeywords.IsUnsupported(keyword, value))
            throw new StoreException($"PostgreSQL's '{source}' is not supported");
        if (LibpqKeywords.Translate(keyword, value) is var (theirKeyword, theirValue))
            Set(settings, theirKeyword, theirValue, source);
    }

    private static void Set(NpgsqlConnectionStringBuilder settings, string keyword, string value, string source)
    {
        try
        {
            settings[keyword] = value;
        }
        catch (Exception exception) when (exception is ArgumentException or KeyNotFoundException)
        {
            // An unknown keyword may be the tail of a password.
            throw Refusal(
                settings.ContainsKey(keyword) ? $"has a wrong value for '{source}'" : "has an unknown keyword");
        }
    }

    /// <summary>As in libpq, a root certificate is there to be used. Npgsql would ignore it under require.</summary>
    private static void SettleTrust(NpgsqlConnectionStringBuilder settings, string? home)
    {
        if (settings.RootCertificate == SystemRoots)
        {
            // Anyone can have a public authority's certificate for some name.
            settings.SslMode = settings.SslMode == SslMode.VerifyFull || !settings.ShouldSerialize("SSL Mode")
                ? SslMode.VerifyFull
                : throw new StoreException("PostgreSQL's sslrootcert=system needs sslmode=verify-full");
            return;
        }

        if (settings.SslMode < SslMode.Require)
            return;

        if (settings.RootCertificate is { } file && !File.Exists(file))
            throw new StoreException($"there is no file {file}, which should be PostgreSQL's root certificate");
        if (home is not null && Path.Join(home, ".postgresql", "root.crt") is var usual && File.Exists(usual))
            settings.RootCertificate ??= usual;
        if (settings is { SslMode: SslMode.Require, RootCertificate: not null })
            settings.SslMode = SslMode.VerifyCA;
    }

    private static StoreException Refusal(string fault) => new($"the PostgreSQL connection string {fault}: {Expected}");
}
