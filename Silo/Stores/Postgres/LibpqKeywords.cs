using System.Text;

namespace SatCluster.Silo.Stores.Postgres;

/// <summary>What libpq's keywords and environment variables mean to Npgsql.</summary>
internal static class LibpqKeywords
{
    /// <summary>Npgsql reads those of the user, the password, the options and the client's key by itself.</summary>
    public static (string Keyword, string Variable)[] Variables { get; } =
    [
        ("host", "PGHOST"), ("hostaddr", "PGHOSTADDR"), ("port", "PGPORT"), ("dbname", "PGDATABASE"),
        ("connect_timeout", "PGCONNECT_TIMEOUT"), ("service", "PGSERVICE"),
    ];

    /// <summary>These hold for Npgsql's keywords too: a demand for security is never dropped in silence.</summary>
    public static (string Keyword, string Variable)[] SecurityVariables { get; } =
    [
        ("sslmode", "PGSSLMODE"), ("sslrootcert", "PGSSLROOTCERT"), ("gssencmode", "PGGSSENCMODE"),
        ("channel_binding", "PGCHANNELBINDING"), ("sslcrl", "PGSSLCRL"), ("sslcrldir", "PGSSLCRLDIR"),
        ("requirepeer", "PGREQUIREPEER"), ("ssl_min_protocol_version", "PGSSLMINPROTOCOLVERSION"),
        ("require_auth", "PGREQUIREAUTH"),
    ];

    /// <summary>Whether it asks for something that Npgsql cannot do, and that must not be left undone.</summary>
    public static bool IsUnsupported(string keyword, string value) => (keyword, value)
        is ("service" or "sslcrl" or "sslcrldir" or "requirepeer" or "replication", _)
        or ("ssl_min_protocol_version", "TLSv1.3")
        or ("sslcertmode", not "allow");

    /// <summary>Npgsql's keyword and value, or null for a setting that makes no difference to a silo.</summary>
    public static (string Keyword, string Value)? Translate(string keyword, string value) => keyword switch
    {
        "user" => ("Username", value),
        "dbname" => ("Database", value),
        "sslmode" => ("SSL Mode", value.Replace("-", "", StringComparison.Ordinal)),
        "sslrootcert" => ("Root Certificate", value),
        "sslcert" => ("SSL Certificate", value),
        "gssencmode" => ("GSS Encryption Mode", value),
        "connect_timeout" => ("Timeout", value),
        "keepalives" => ("TCP Keepalive", value == "0" ? "false" : "true"),
        "keepalives_idle" => ("TCP Keepalive Time", value),
        "keepalives_interval" => ("TCP Keepalive Interval", value),
        "application_name" => ("Application Name", value),
        "channel_binding" => ("Channel Binding", value),
        "require_auth" => ("Require Auth", new StringBuilder(value.ToUpperInvariant())
            .Replace("SCRAM-SHA-256", "ScramSHA256").Replace("PASSWORD", "Password").Replace("NONE", "None")
            .ToString()),
        "target_session_attrs" => ("Target Session Attributes", value),
        "keepalives_count" or "tcp_user_timeout" or "client_encoding" or "fallback_application_name"
            or "load_balance_hosts" or "sslcompression" or "sslsni" or "sslcertmode" or "gsslib" or "gssdelegation"
            or "ssl_min_protocol_version" or "ssl_max_protocol_version" or "min_protocol_version"
            or "max_protocol_version" => null,

        // Such as password and options, which both spell alike, and Npgsql's own.
        _ => (keyword, value),
    };
}
