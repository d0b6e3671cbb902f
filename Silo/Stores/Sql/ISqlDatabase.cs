namespace SatCluster.Silo.Stores.Sql;

internal enum Access
{
    Read,
    Write,

    /// <summary>A write that may take minutes, such as deleting a proof of many gigabytes.</summary>
    LongWrite,
}

/// <summary>
/// Runs transactions whose statements are all known in advance. So each is one round trip, and no lock is held while
/// a silo thinks.
/// </summary>
internal interface ISqlDatabase : IAsyncDisposable
{
    Dialect Dialect { get; }

    /// <summary>Runs the statements, all or none, and returns the rows of each. A write is durable by then.</summary>
    /// <exception cref="Grains.Storage.StoreUnavailableException">It failed, or its outcome is not known.</exception>
    Task<List<Row>[]> RunAsync(Access access, params IReadOnlyList<Statement> statements);
}
