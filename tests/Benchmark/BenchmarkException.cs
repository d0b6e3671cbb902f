namespace SatCluster.Benchmark;

/// <summary>A figure cannot be measured, for a reason that the user can mend.</summary>
internal sealed class BenchmarkException(string message) : Exception(message);
