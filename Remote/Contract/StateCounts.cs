namespace SatCluster.Remote;

/// <summary>How many jobs are in each <see cref="JobState"/>.</summary>
public sealed record StateCounts
{
    /// <summary>All of them.</summary>
    public long Total => Queued + Running + Sat + Unsat + Unknown + Error + Cancelled + Paused;

    /// <summary>Those that wait for a worker.</summary>
    public long Queued { get; init; }

    /// <summary>Those that are being solved.</summary>
    public long Running { get; init; }

    /// <summary>Those with a model.</summary>
    public long Sat { get; init; }

    /// <summary>Those that were refuted.</summary>
    public long Unsat { get; init; }

    /// <summary>Those that a limit ended.</summary>
    public long Unknown { get; init; }

    /// <summary>Those that failed.</summary>
    public long Error { get; init; }

    /// <summary>Those that were cancelled.</summary>
    public long Cancelled { get; init; }

    /// <summary>Those that wait until they are resumed.</summary>
    public long Paused { get; init; }
}
