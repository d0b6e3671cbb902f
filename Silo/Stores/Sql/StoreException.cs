namespace SatCluster.Silo.Stores.Sql;

/// <summary>The store cannot be opened, read or written. The message names it and the cause.</summary>
internal sealed class StoreException(string message, Exception? cause = null) : Exception(message, cause)
{
    /// <summary>Whether it is only that another process has the store.</summary>
    public bool IsInUse { get; init; }
}
