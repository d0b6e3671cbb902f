using SatCluster.Solver.Jobs;

namespace SatCluster.Grains.Interfaces.Jobs;

/// <summary>The numbers are stored. From <see cref="Sat"/> on, a job has ended and never changes.</summary>
internal enum JobStatus
{
    Queued = 0,
    Running = 1,
    Sat = 2,
    Unsat = 3,
    Unknown = 4,
    Error = 5,
    Cancelled = 6,
}

/// <summary>What a job has done, in all its runs.</summary>
/// <param name="Seconds">Its wall time, without time in the queue.</param>
/// <param name="Cubes">The cubes closed.</param>
/// <param name="Ticks">The effort of all its workers.</param>
/// <param name="Closed">The share of the search space that is closed, from 0 to 1.</param>
[GenerateSerializer, Immutable, Alias("satcluster.job-progress")]
internal readonly record struct JobProgress(
    [property: Id(0)] double Seconds,
    [property: Id(1)] long Cubes,
    [property: Id(2)] long Ticks,
    [property: Id(3)] double Closed);

/// <summary>A job as it stands. Its spec has the present priority and no idempotency key.</summary>
[GenerateSerializer, Immutable, Alias("satcluster.job-view")]
internal sealed record JobView(
    [property: Id(0)] string Id, [property: Id(1)] JobSpec Spec, [property: Id(2)] JobStatus Status)
{
    [Id(3)] public JobProgress Progress { get; init; }

    /// <summary>The threads that it has now, on all silos.</summary>
    [Id(4)] public int Workers { get; init; }

    /// <summary>For sat, unsat, unknown and cancelled. It holds no model.</summary>
    [Id(5)] public SolveResult? Result { get; init; }

    [Id(6)] public string? Error { get; init; }

    [Id(7)] public int ModelChunks { get; init; }

    [Id(8)] public int ProofChunks { get; init; }

    /// <summary>The product version of the silo that ended it.</summary>
    [Id(9)] public string? Version { get; init; }

    [Id(10)] public DateTimeOffset Submitted { get; init; }

    [Id(11)] public DateTimeOffset? Ended { get; init; }

    /// <summary>Whether its answer is that of an earlier job.</summary>
    [Id(12)] public bool IsReused { get; init; }

    [Id(13)] public string? Warning { get; init; }

    public bool HasEnded => Status >= JobStatus.Sat;
}

/// <summary>Which jobs to list. Null matches all.</summary>
[GenerateSerializer, Immutable, Alias("satcluster.job-filter")]
internal sealed record JobFilter([property: Id(0)] string? Batch = null, [property: Id(1)] JobStatus? Status = null);

/// <summary>Part of a list. The first page is after 0.</summary>
/// <param name="Items">No more than were asked for.</param>
/// <param name="Next">What the next page is after, or null if this is the last.</param>
[GenerateSerializer, Immutable, Alias("satcluster.page`1")]
internal sealed record Page<T>([property: Id(0)] T[] Items, [property: Id(1)] long? Next);
