namespace SatCluster.Solver.External;

/// <summary>
/// A user's heuristic or external solver is missing or has failed. The message names it and the cause.
/// </summary>
public sealed class PluginException : Exception
{
    internal PluginException(string message, Exception? cause = null)
        : base(message, cause)
    {
    }
}
