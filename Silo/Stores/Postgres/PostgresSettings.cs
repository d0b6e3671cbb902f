using System.Data.Common;
using Npgsql;
using SatCluster.Silo.Stores.Sql;

namespace SatCluster.Silo.Stores.Postgres;

/// <summary>Reads what <c>--postgres</c> is given. No message repeats it, as it may hold a password.</summary>
internal static class PostgresSettings
{
    private const string Expected =
        "expected Host=HOST;Database=NAME;Username=USER;Password=SECRET or postgresql://USER:SECRET@HOST/NAME";

    private static readonly Dictionary<string, string> UrlKeywords = new()
    {
        ["user"] = "Username",
        ["dbname"] = "Database",
        ["sslrootcert"] = "Root Certificate",
        ["sslcert"] = "SSL Certificate",
        ["connect_timeout"] = "Timeout",
        ["application_name"] = "Application Name",
        ["channel_binding"] = "Channel Binding",
    };

    /// <summary>Takes Npgsql's keywords or a <c>postgresql://</c> URL, and fills in what suits a silo.</summary>
    /// <exception cref="StoreException">It is neither.</exception>
    public static NpgsqlConnectionStringBuilder Parse(string connection)
    {
        var settings = new NpgsqlConnectionStringBuilder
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
        foreach ((string keyword, string value) in IsUrl(connection) ? FromUrl(connection) : FromKeywords(connection))
        {
            // With psql's spaces between the settings, the first value would hold all the others.
            if (value.Contains(" password=", StringComparison.OrdinalIgnoreCase))
                throw Refusal("needs semicolons between its settings");

            try
            {
                settings[keyword] = value;
            }
            catch (Exception exception) when (exception is ArgumentException or KeyNotFoundException)
            {
                throw Refusal(
                    settings.ContainsKey(keyword) ? $"has a wrong value for '{keyword}'" : "has an unknown keyword");
            }
        }

        return string.IsNullOrEmpty(settings.Host) ? throw Refusal("names no host") : settings;
    }

    /// <summary>Names the database for a message.</summary>
    public static string Describe(NpgsqlConnectionStringBuilder settings) =>
        $"PostgreSQL database '{settings.Database ?? settings.Username}' at {settings.Host}:{settings.Port}";

    private static bool IsUrl(string connection) =>
        connection.StartsWith("postgres://", StringComparison.Ordinal)
        || connection.StartsWith("postgresql://", StringComparison.Ordinal);

    private static List<(string, string)> FromKeywords(string connection)
    {
        try
        {
            var pairs = new DbConnectionStringBuilder { ConnectionString = connection };
            return [.. pairs.Keys.Cast<string>().Select(keyword => (keyword, (string)pairs[keyword]))];
        }
        catch (ArgumentException)
        {
            throw Refusal("cannot be read");
        }
    }

    private static IEnumerable<(string, string)> FromUrl(string connection)
    {
        if (!Uri.TryCreate(connection, UriKind.Absolute, out Uri? url))
            throw Refusal("is not a valid URL");

        string[] user = url.UserInfo.Split(':', 2);
        List<(string Keyword, string Value)> pairs =
        [
            ("Host", url.IdnHost), ("Port", url.Port < 0 ? "" : $"{url.Port}"),
            ("Database", url.AbsolutePath.TrimStart('/')),
            ("Username", user[0]), ("Password", user.ElementAtOrDefault(1) ?? ""),
        ];
        foreach (string setting in url.Query.TrimStart('?').Split('&', StringSplitOptions.RemoveEmptyEntries))
        {
            string[] parts = setting.Split('=', 2);
            string value = parts.ElementAtOrDefault(1) ?? "";
            pairs.Add((
                UrlKeywords.GetValueOrDefault(parts[0], parts[0]),
                parts[0] == "sslmode" ? value.Replace("-", "", StringComparison.Ordinal) : value));
        }

        return pairs.Where(pair => pair.Value != "").Select(pair => (pair.Keyword, Uri.UnescapeDataString(pair.Value)));
    }

    private static StoreException Refusal(string fault) => new($"the PostgreSQL connection string {fault}: {Expected}");
}
