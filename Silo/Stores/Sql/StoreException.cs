namespace SatCluster.Silo.Stores.Sql;

/// <summary>The store cannot be opened, read or written. The message names it and the cause.</summary>
internal sealed class StoreException(string message, Exception? cause = null) : Exception(message, cause);
