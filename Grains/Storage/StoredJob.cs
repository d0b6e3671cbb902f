using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Interfaces.People;
using SatCluster.Grains.Interfaces.Scheduling;

namespace SatCluster.Grains.Storage;

/// <summary>A job to queue.</summary>
/// <param name="Id">32 hexadecimal digits. Derived from any idempotency key, so a repeat finds it.</param>
/// <param name="Name">The user's text.</param>
/// <param name="Batch">Its batch's id, or null.</param>
/// <param name="Priority">Higher runs first.</param>
/// <param name="Formula">What to solve.</param>
/// <param name="Request">The options, which the store does not read.</param>
/// <param name="Content">The formula's only chunk, to store with the job; or null if the formula is stored.</param>
internal sealed record NewJob(
    string Id, string Name, string? Batch, int Priority, FormulaKey Formula, byte[] Request, byte[]? Content)
{
    /// <summary>The W3C <c>traceparent</c> of its submission, if that is traced.</summary>
    public string? Trace { get; init; }

    /// <inheritdoc cref="JobSpec.BatchName"/>
    public string? BatchName { get; init; }

    /// <summary>Its owner, and that of a batch which is made with it.</summary>
    public string User { get; init; } = Caller.AdminName;

    /// <summary>What its priority counts for against the jobs of other users.</summary>
    public int Precedence { get; init; }

    /// <inheritdoc cref="JobSpec.DiskQuota"/>
    public long? DiskQuota { get; init; }

    /// <summary>The job that it runs again. If that has kept its work, this one starts with its figures.</summary>
    public StoredJob? Predecessor { get; init; }
}

/// <summary>A job's row. The first six values are those of its <see cref="NewJob"/>.</summary>
internal sealed record StoredJob(
    string Id, string Name, string? Batch, int Priority, FormulaKey Formula, byte[] Request)
{
    /// <summary>Its place in the order of submission; positive.</summary>
    public long Sequence { get; init; }

    public JobStatus Status { get; init; }

    /// <summary>How often it was claimed.</summary>
    public long Epoch { get; init; }

    /// <summary>The silo that claimed it, while it runs.</summary>
    public string? Owner { get; init; }

    /// <summary>How often its silo was lost since it last made progress.</summary>
    public int Strikes { get; init; }

    public JobProgress Progress { get; init; }

    /// <summary>That of its <see cref="Ending"/>.</summary>
    public byte[]? Outcome { get; init; }

    public DateTimeOffset Submitted { get; init; }

    /// <summary>When it ended or was paused, from which its retention counts.</summary>
    public DateTimeOffset? Ended { get; init; }

    /// <inheritdoc cref="NewJob.Trace"/>
    public string? Trace { get; init; }

    /// <inheritdoc cref="NewJob.User"/>
    public string User { get; init; } = Caller.AdminName;

    /// <inheritdoc cref="NewJob.Precedence"/>
    public int Precedence { get; init; }

    /// <summary>A running job that has one is paused as soon as its run is over.</summary>
    public string? PauseReason { get; init; }

    public Allowance Allowance { get; init; }

    /// <summary>In all its parts.</summary>
    public long StoredBytes { get; init; }

    /// <inheritdoc cref="JobSpec.DiskQuota"/>
    public long? DiskQuota { get; init; }

    /// <summary>The id of the job that it runs again.</summary>
    public string? Predecessor { get; init; }

    public Claim Claim => new(Id, Epoch);

    public Assignment ToAssignment() => new(Claim, Formula, Request, Progress, Strikes)
    {
        Submitted = Submitted,
        Trace = Trace,
        Owner = User,
        Allowance = Allowance,
        Predecessor = Predecessor,
    };
}

/// <summary>One job, or all of one batch.</summary>
internal readonly record struct JobScope(string Id, bool IsBatch);

/// <summary>What a checkpoint changes in a job's row.</summary>
internal readonly record struct Standing(JobProgress Progress, int Strikes);

/// <summary>How a run ended its job.</summary>
/// <param name="Claim">The fence.</param>
/// <param name="Status">Sat, unsat, unknown or error.</param>
/// <param name="Progress">The final figures.</param>
/// <param name="Outcome">The result or the error, which the store does not read.</param>
/// <param name="Parts">Chunks of the model or the proof that are not yet stored.</param>
internal sealed record Ending(
    Claim Claim, JobStatus Status, JobProgress Progress, byte[] Outcome, IReadOnlyList<Part> Parts)
{
    /// <summary>To be kept for as long as the job is.</summary>
    public StoredAnswer? Answer { get; init; }

    public bool IsReused { get; init; }
}
