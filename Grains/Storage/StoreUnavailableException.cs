namespace SatCluster.Grains.Storage;

/// <summary>The store cannot be reached or written for now. The message names the cause and holds no password.</summary>
internal sealed class StoreUnavailableException(string message, Exception? cause = null) : Exception(message, cause);
