namespace SatCluster.Grains.Interfaces.Jobs;

/// <summary>Which jobs to list. Null matches all.</summary>
[GenerateSerializer, Immutable, Alias("satcluster.job-filter")]
internal sealed record JobFilter([property: Id(0)] string? Batch = null, [property: Id(1)] JobStatus? Status = null)
{
    [Id(2)] public string? Owner { get; init; }

    /// <summary>Submitted then or later.</summary>
    [Id(3)] public DateTimeOffset? Since { get; init; }

    /// <summary>Submitted before then.</summary>
    [Id(4)] public DateTimeOffset? Until { get; init; }

    /// <summary>Text that the name must hold. No character is special, and letters match either case.</summary>
    [Id(5)] public string Name { get; init; } = "";

    /// <summary>
    /// Only the jobs that were not run again. A batch then stands for its origin with all reruns, which so give each
    /// file's latest result.
    /// </summary>
    [Id(6)] public bool Latest { get; init; }

    /// <summary>Only the jobs of no batch.</summary>
    [Id(7)] public bool Loose { get; init; }
}

/// <summary>Which batches to list, in the terms of <see cref="JobFilter"/>.</summary>
[GenerateSerializer, Immutable, Alias("satcluster.batch-filter")]
internal sealed record BatchFilter
{
    [Id(0)] public string? Owner { get; init; }

    [Id(1)] public DateTimeOffset? Since { get; init; }

    [Id(2)] public DateTimeOffset? Until { get; init; }

    [Id(3)] public string Name { get; init; } = "";
}

/// <summary>What a name or the start of an id may stand for.</summary>
[Flags]
internal enum Sought
{
    Job = 1,
    Batch = 2,
    Either = Job | Batch,
}

[GenerateSerializer, Immutable, Alias("satcluster.named")]
internal sealed record Named([property: Id(0)] string Id, [property: Id(1)] bool IsBatch);
