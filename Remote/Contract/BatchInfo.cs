namespace SatCluster.Remote;

/// <summary>Jobs that are looked after together, and that together get a fair share of the cluster.</summary>
public sealed record BatchInfo
{
    /// <summary>Names the batch in every call.</summary>
    public required string Id { get; init; }

    /// <summary>The name that it was given.</summary>
    public required string Name { get; init; }

    /// <summary>When it was created.</summary>
    public DateTimeOffset Created { get; init; }

    /// <summary>Its jobs so far.</summary>
    public required StateCounts Jobs { get; init; }

    /// <summary>The user who made it, or <c>admin</c> for the cluster's own token.</summary>
    public string? Owner { get; init; }

    /// <summary>Whether its sender is still adding jobs.</summary>
    public bool Arriving { get; init; }

    /// <summary>While it is arriving, how many jobs it will have in all, if its sender knows.</summary>
    public long? Expected { get; init; }

    /// <summary>Whether it was paused, so that jobs which join it are paused too.</summary>
    public bool Paused { get; init; }

    /// <summary>Whether it was cancelled, so that it takes no more jobs.</summary>
    public bool Cancelled { get; init; }

    /// <summary>The id of the batch whose unsolved jobs it runs again, if any.</summary>
    public string? RerunOf { get; init; }

    /// <summary>The ids of the batches that run its unsolved jobs again, the oldest first.</summary>
    public IReadOnlyList<string> Reruns { get => field ?? []; init; }
}
