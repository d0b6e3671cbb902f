using SatCluster.Solver.Jobs;

namespace SatCluster.Grains.Interfaces.Jobs;

/// <summary>How a cluster is to run a formula.</summary>
/// <param name="Name">The row's <c>file</c>.</param>
/// <param name="Options">
/// Its workers are the most in the whole cluster, and its memory limit holds on each silo. It has no proof path.
/// </param>
[GenerateSerializer, Immutable, Alias("satcluster.job-spec")]
internal sealed record JobSpec([property: Id(0)] string Name, [property: Id(1)] SolveOptions Options)
{
    /// <summary>Whether to keep the proof of an unsatisfiable answer, in the options' format.</summary>
    [Id(2)] public bool Proof { get; init; }

    /// <summary>
    /// A higher one takes threads from a lower one; above 0, from other users only if an admin gave it.
    /// </summary>
    [Id(3)] public int Priority { get; init; }

    /// <summary>The id of a batch, or null. It must exist unless <see cref="BatchName"/> is given.</summary>
    [Id(4)] public string? Batch { get; init; }

    /// <summary>A repeat with this key gets the first job's id, or a conflict if it asks for something else.</summary>
    [Id(5)] public string? IdempotencyKey { get; init; }

    /// <summary>Why the input could not be read. The job ends with this error, so that every input has a row.</summary>
    [Id(6)] public string? Error { get; init; }

    /// <summary>How the input was read; only kept, for the row.</summary>
    [Id(7)] public bool Relaxed { get; init; }

    /// <inheritdoc cref="Relaxed"/>
    [Id(8)] public bool Strict { get; init; }

    /// <summary>The ids of the stored answers that would do for it. Its own is kept under the first.</summary>
    [Id(9)] public string[]? AnswerIds { get; init; }

    /// <summary>What the reader said of the input; only kept, to be shown.</summary>
    [Id(10)] public string[]? Warnings { get; init; }

    /// <summary>Has the batch made with its jobs, so that a refusal leaves no empty one.</summary>
    [Id(11)] public string? BatchName { get; init; }

    /// <summary>The stored bytes past which it is paused; null for the cluster's quota.</summary>
    [Id(12)] public long? DiskQuota { get; init; }

    /// <summary>Whether to keep a record of each cube that a worker is done with.</summary>
    [Id(13)] public bool LogsCubes { get; init; }
}

/// <summary>Names a packed formula by its content.</summary>
/// <param name="Hash">The SHA-256 of all its chunks, in lower-case hexadecimal.</param>
/// <param name="Chunks">How many there are; none if the silo's own process lends the formula.</param>
/// <param name="Variables">Those that its clauses name.</param>
/// <param name="Literals">In all its clauses.</param>
[GenerateSerializer, Immutable, Alias("satcluster.formula-key")]
internal sealed record FormulaKey(
    [property: Id(0)] string Hash,
    [property: Id(1)] int Chunks,
    [property: Id(2)] int Variables,
    [property: Id(3)] long Literals)
{
    public bool IsLent => Chunks == 0;
}

/// <summary>A job to store.</summary>
/// <param name="Spec">How to run it.</param>
/// <param name="Formula">What to solve.</param>
/// <param name="Content">The only chunk of a small formula, or null if the formula was uploaded.</param>
[GenerateSerializer, Immutable, Alias("satcluster.submission")]
internal sealed record Submission(
    [property: Id(0)] JobSpec Spec, [property: Id(1)] FormulaKey Formula, [property: Id(2)] byte[]? Content);
