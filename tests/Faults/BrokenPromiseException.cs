namespace SatCluster.Faults;

/// <summary>The cluster did something that it must never do, or failed to do something in time.</summary>
internal sealed class BrokenPromiseException(string message) : Exception(message);
