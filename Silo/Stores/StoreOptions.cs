using SatCluster.Silo.Stores.Blobs;

namespace SatCluster.Silo.Stores;

/// <summary>Where a cluster's large data goes, and how much there may be.</summary>
internal sealed record StoreOptions
{
    /// <summary>A folder, or <c>s3://BUCKET/PREFIX</c>; null for the database.</summary>
    public string? Blobs { get; init; }

    /// <summary>Null takes it from the environment.</summary>
    public S3Access? S3 { get; init; }

    /// <summary>The bytes of formulas and parts at which the store counts as full.</summary>
    public long? Limit { get; init; }
}
