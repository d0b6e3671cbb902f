using System.Net;

namespace SatCluster.Remote;

/// <summary>The cluster refuses a call, or stays out of reach. The message says why.</summary>
public sealed class ClusterException : Exception
{
    internal ClusterException(HttpStatusCode? statusCode, string message, Exception? cause = null)
        : base(message, cause) => StatusCode = statusCode;

    /// <summary>The kind of refusal, or null if no silo answered.</summary>
    public HttpStatusCode? StatusCode { get; }

    /// <summary>If the formula could not be read, the line at which reading stopped.</summary>
    public long? Line { get; internal init; }

    internal TimeSpan? RetryAfter { get; init; }

    /// <summary>Whether the same call may succeed later, or on another silo.</summary>
    internal bool IsTransient => StatusCode is null or HttpStatusCode.RequestTimeout or HttpStatusCode.TooManyRequests
        or HttpStatusCode.BadGateway or HttpStatusCode.ServiceUnavailable or HttpStatusCode.GatewayTimeout;
}
