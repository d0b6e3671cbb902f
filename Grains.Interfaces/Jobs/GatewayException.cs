namespace SatCluster.Grains.Interfaces.Jobs;

internal enum Refusal
{
    /// <summary>An argument means nothing.</summary>
    Invalid = 0,

    /// <summary>There is no such job, batch, model or proof.</summary>
    NotFound = 1,

    /// <summary>The idempotency key belongs to a different submission, or the call does not suit the status.</summary>
    Conflict = 2,

    /// <summary>Too many jobs are queued. The call may succeed later.</summary>
    QueueFull = 3,

    /// <summary>The store or the silo is out of reach. The call may have taken effect, and can be repeated.</summary>
    Unavailable = 4,

    /// <summary>The caller's token or session is missing, wrong, revoked or expired.</summary>
    Unauthenticated = 5,

    /// <summary>The call needs a higher role, or is about what another owns.</summary>
    Forbidden = 6,

    /// <summary>The store takes nothing new until space is freed.</summary>
    StoreFull = 7,
}

/// <summary>The cluster refuses a call. The message is for the user.</summary>
[GenerateSerializer, Alias("satcluster.gateway-exception")]
internal sealed class GatewayException(Refusal refusal, string message) : Exception(message)
{
    [Id(0)] public Refusal Refusal { get; } = refusal;
}
