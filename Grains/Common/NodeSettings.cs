namespace SatCluster.Grains.Common;

/// <summary>What a silo's grains need to know of its settings.</summary>
/// <param name="Memory">The bytes that it offers to jobs.</param>
/// <param name="QueueLimit">The number of queued jobs past which its gateway refuses submissions.</param>
/// <param name="Retention">How long a job is kept after its end, or null for ever.</param>
internal sealed record NodeSettings(long Memory, long QueueLimit, TimeSpan? Retention)
{
    /// <summary>The SHA-256 of the cluster's own token, or null if it is open to all.</summary>
    public byte[]? TokenHash { get; init; }

    /// <summary>The stored bytes past which a job is paused, unless it has a quota of its own.</summary>
    public long? DiskQuota { get; init; }
}
