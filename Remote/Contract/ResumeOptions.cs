namespace SatCluster.Remote;

/// <summary>New limits for a job that is resumed.</summary>
public sealed record ResumeOptions
{
    /// <summary>
    /// The wall time that it gets from now on, which may be infinite. By default a paused job gets what it had left,
    /// and one that timed out as much again.
    /// </summary>
    public TimeSpan? Timeout { get; init; }

    /// <inheritdoc cref="JobOptions.DiskQuotaMegabytes"/>
    public int? DiskQuotaMegabytes { get; init; }
}
