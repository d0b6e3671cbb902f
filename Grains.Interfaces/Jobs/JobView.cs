using SatCluster.Grains.Interfaces.People;
using SatCluster.Solver.Jobs;

namespace SatCluster.Grains.Interfaces.Jobs;

/// <summary>The numbers are stored. Of the jobs that have ended, only an unknown one can go on.</summary>
internal enum JobStatus
{
    Queued = 0,
    Running = 1,
    Sat = 2,
    Unsat = 3,
    Unknown = 4,
    Error = 5,
    Cancelled = 6,
    Paused = 7,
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
    [property: Id(3)] double Closed)
{
    [Id(4)] public SolveStatistics Statistics { get; init; }
}

/// <summary>A job as it stands. Its spec has the present priority and timeout, and no idempotency key.</summary>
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

    [Id(14)] public string Owner { get; init; } = Caller.AdminName;

    /// <summary>Why it is paused, or is about to be.</summary>
    [Id(15)] public string? PauseReason { get; init; }

    /// <summary>What its checkpoint, proof and model take in the store.</summary>
    [Id(16)] public long StoredBytes { get; init; }

    /// <summary>The job of an earlier batch that it runs again.</summary>
    [Id(17)] public string? RerunOf { get; init; }

    public bool HasEnded => Status is >= JobStatus.Sat and <= JobStatus.Cancelled;
}

/// <summary>What else ends a wait for a job, besides its end.</summary>
[Flags]
internal enum WaitFor
{
    None = 0,
    Paused = 1,

    /// <summary>A job that does not exist is then given as cancelled, with an error, and is no refusal.</summary>
    Deleted = 2,
}

/// <summary>How a paused or unknown job is to go on.</summary>
[GenerateSerializer, Immutable, Alias("satcluster.resume")]
internal sealed record Resume
{
    /// <summary>
    /// So much more time, or <see cref="System.Threading.Timeout.InfiniteTimeSpan"/> for no limit. Null gives a paused
    /// job what it had left, and an unknown one as much as before.
    /// </summary>
    [Id(0)] public TimeSpan? Timeout { get; init; }

    /// <summary>Replaces its <see cref="JobSpec.DiskQuota"/>.</summary>
    [Id(1)] public long? DiskQuota { get; init; }
}

/// <summary>Part of a list. The first page is after 0.</summary>
/// <param name="Items">No more than were asked for.</param>
/// <param name="Next">What the next page is after, or null if this is the last.</param>
[GenerateSerializer, Immutable, Alias("satcluster.page`1")]
internal sealed record Page<T>([property: Id(0)] T[] Items, [property: Id(1)] long? Next);
