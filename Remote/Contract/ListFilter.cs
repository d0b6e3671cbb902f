namespace SatCluster.Remote;

/// <summary>Which jobs to list. What is not set matches all.</summary>
public sealed record ListFilter
{
    /// <summary>Only those of this batch.</summary>
    public string? Batch { get; init; }

    /// <summary>Only each file's latest job, over <see cref="Batch"/> and all that it is linked to by reruns.</summary>
    public bool Latest { get; init; }

    /// <summary>Only those that are in no batch.</summary>
    public bool Loose { get; init; }

    /// <summary>Only those in this state.</summary>
    public JobState? State { get; init; }

    /// <summary>Only those of this user.</summary>
    public string? Owner { get; init; }

    /// <summary>Only those whose name holds this text, in either case.</summary>
    public string? Name { get; init; }

    /// <summary>Only those that were submitted at this time or later.</summary>
    public DateTimeOffset? Since { get; init; }

    /// <summary>Only those that were submitted before this time.</summary>
    public DateTimeOffset? Until { get; init; }
}
