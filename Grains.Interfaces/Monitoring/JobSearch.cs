using SatCluster.Grains.Interfaces.Jobs;

namespace SatCluster.Grains.Interfaces.Monitoring;

/// <summary>What a table is sorted by. Ties go by the order of submission, in the same direction.</summary>
internal enum JobOrder
{
    Submitted = 0,

    /// <summary>By the UTF-8 bytes of its lower case.</summary>
    Name = 1,

    /// <summary>By the number of the <see cref="JobStatus"/>.</summary>
    Status = 2,

    Seconds = 3,
    Cubes = 4,
    Ticks = 5,
    Priority = 6,
}

/// <summary>A page of a table of jobs.</summary>
[GenerateSerializer, Immutable, Alias("satcluster.job-search")]
internal sealed record JobSearch
{
    /// <summary>Null for the jobs of every batch and of none.</summary>
    [Id(0)] public string? Batch { get; init; }

    /// <summary>Empty for all.</summary>
    [Id(1)] public JobStatus[] Statuses { get; init; } = [];

    /// <inheritdoc cref="JobFilter.Name"/>
    [Id(2)] public string Name { get; init; } = "";

    [Id(3)] public JobOrder Order { get; init; }

    [Id(4)] public bool Descending { get; init; }

    [Id(5)] public long Offset { get; init; }

    /// <summary>From 1 to the most jobs that a call may name.</summary>
    [Id(6)] public int Limit { get; init; } = 50;

    /// <inheritdoc cref="JobFilter.Owner"/>
    [Id(7)] public string? Owner { get; init; }

    /// <inheritdoc cref="JobFilter.Since"/>
    [Id(8)] public DateTimeOffset? Since { get; init; }

    /// <inheritdoc cref="JobFilter.Until"/>
    [Id(9)] public DateTimeOffset? Until { get; init; }

    /// <inheritdoc cref="JobFilter.Latest"/>
    [Id(10)] public bool Latest { get; init; }

    /// <summary>All its conditions but the statuses.</summary>
    public JobFilter ToFilter() =>
        new(Batch) { Owner = Owner, Since = Since, Until = Until, Name = Name, Latest = Latest };
}

/// <summary>Some rows of a table, and how many it has in all.</summary>
[GenerateSerializer, Immutable, Alias("satcluster.rows`1")]
internal sealed record Rows<T>([property: Id(0)] T[] Items, [property: Id(1)] long Total);
