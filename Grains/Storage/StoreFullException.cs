namespace SatCluster.Grains.Storage;

/// <summary>The store has no room for what was to be written. The message names the cause.</summary>
internal sealed class StoreFullException(string message, Exception? cause = null)
    : StoreUnavailableException(message, cause);
