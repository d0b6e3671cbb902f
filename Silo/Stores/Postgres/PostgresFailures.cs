using System.Net.Sockets;
using System.Security.Authentication;
using Npgsql;

namespace SatCluster.Silo.Stores.Postgres;

internal static class PostgresFailures
{
    /// <summary>Whether it comes from the server or the way there, and not from a fault of ours.</summary>
    public static bool IsExternal(Exception exception) =>
        exception is NpgsqlException or SocketException or TimeoutException or IOException;

    public static bool MayPass(Exception exception) =>
        exception is NpgsqlException { IsTransient: true } or SocketException;

    public static string CauseOf(Exception exception) => exception switch
    {
        PostgresException refusal => refusal.MessageText,
        { InnerException: AuthenticationException { InnerException: null } } =>
            "its certificate is not from a trusted authority (sslrootcert), or is for another name",
        { InnerException: SocketException or TimeoutException or IOException or AuthenticationException } =>
            exception.InnerException.Message,
        _ => exception.Message,
    };
}

/// <summary>One of several hosts, or each of them, takes no writes.</summary>
internal sealed class NoPrimaryException(string message, bool mayPass) : NpgsqlException(message)
{
    public override bool IsTransient => mayPass;
}
