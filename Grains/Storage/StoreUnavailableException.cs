namespace SatCluster.Grains.Storage;

/// <summary>The store cannot be reached or written for now. The message names the cause, but no password.</summary>
internal class StoreUnavailableException(string message, Exception? cause = null) : Exception(message, cause);
