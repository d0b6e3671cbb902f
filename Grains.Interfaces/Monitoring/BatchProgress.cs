using SatCluster.Grains.Interfaces.Jobs;

namespace SatCluster.Grains.Interfaces.Monitoring;

/// <summary>How far a batch has come.</summary>
[GenerateSerializer, Immutable, Alias("satcluster.batch-progress")]
internal sealed record BatchProgress([property: Id(0)] BatchView Batch)
{
    /// <summary>From its creation until now, or until its last job ended.</summary>
    [Id(1)] public TimeSpan Elapsed { get; init; }

    /// <summary>The rate at which its latest jobs ended, or all once nothing is left; without the cancelled.</summary>
    [Id(2)] public double JobsPerSecond { get; init; }

    /// <summary>At that rate. Zero if nothing is left, and null while there is no rate.</summary>
    [Id(3)] public TimeSpan? TimeLeft { get; init; }

    /// <summary>That of the first of its jobs that runs or waits; null if nothing is left.</summary>
    [Id(4)] public int? Priority { get; init; }
}

/// <summary>So many jobs were answered sat or unsat, each within so many seconds.</summary>
[GenerateSerializer, Immutable, Alias("satcluster.cactus-point")]
internal readonly record struct CactusPoint([property: Id(0)] long Solved, [property: Id(1)] double Seconds);

/// <summary>A new batch for the jobs of another that ended as unknown, error or cancelled.</summary>
/// <param name="Name">Of the new batch.</param>
/// <param name="IdempotencyKey">A repeat with this key completes the first call's batch, and makes no other.</param>
[GenerateSerializer, Immutable, Alias("satcluster.rerun")]
internal sealed record Rerun([property: Id(0)] string Name, [property: Id(1)] string IdempotencyKey)
{
    /// <summary>Null keeps each job's own.</summary>
    [Id(2)] public TimeSpan? Timeout { get; init; }

    /// <inheritdoc cref="Timeout"/>
    [Id(3)] public int? Priority { get; init; }
}

/// <summary>How far a rerun has come.</summary>
/// <param name="Batch">The id of the new batch.</param>
/// <param name="Next">What the next call is after, or null if all is queued.</param>
[GenerateSerializer, Immutable, Alias("satcluster.rerun-step")]
internal sealed record RerunStep([property: Id(0)] string Batch, [property: Id(1)] long? Next);
