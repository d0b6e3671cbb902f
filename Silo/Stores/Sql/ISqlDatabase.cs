namespace SatCluster.Silo.Stores.Sql;

internal enum Access
{
    Read,
    Write,

    /// <summary>A write that may take minutes, such as deleting a proof of many gigabytes.</summary>
    LongWrite,

    /// <summary>A write of formulas or parts, which alone may not draw on the reserve when the disk is full.</summary>
    Fill,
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

    /// <summary>Why its disk should be filled no further; null if there is room, or no telling.</summary>
    Task<string?> ShortageAsync() => Task.FromResult<string?>(null);

    /// <summary>
    /// Sets some disk space aside, unless it has, which it gives up for a write that finds the disk full.
    /// </summary>
    Task KeepReserveAsync() => Task.CompletedTask;

    /// <summary>Gives what was deleted back to the disk.</summary>
    Task ReclaimAsync() => Task.CompletedTask;
}
