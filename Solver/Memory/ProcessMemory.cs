namespace SatCluster.Solver.Memory;

internal static class ProcessMemory
{
    /// <summary>The bytes that this process may use: its container's limit, or else the machine's memory.</summary>
    /// <remarks>
    /// In a container the runtime reports only the three quarters that it allows its own heap, and the engines'
    /// memory is not on that heap. Its mark for a high load is a known share of the whole.
    /// </remarks>
    public static long Limit => GC.GetConfigurationVariables()["GCHighMemPercent"] is long percent and > 0
        ? GC.GetGCMemoryInfo().HighMemoryLoadThresholdBytes * 100 / percent
        : GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
}
