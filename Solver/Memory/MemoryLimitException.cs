namespace SatCluster.Solver.Memory;

/// <summary>A job needs more memory than its limit allows. The engine that threw can only be disposed.</summary>
internal sealed class MemoryLimitException(long limit) : Exception($"the memory limit of {limit >> 20} MB was reached");
