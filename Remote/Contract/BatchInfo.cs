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
}
