using System.Runtime.InteropServices;
using SatCluster.Solver.Memory;

namespace SatCluster.Workbench.Experiments.Measuring;

internal static class Hardware
{
    private const string CpuInfo = "/proc/cpuinfo";

    public static string Describe() =>
        $"{Processor()}, {Environment.ProcessorCount} cores, " +
        $"{ProcessMemory.Limit / (double)(1 << 30):F0} GiB, " +
        $"{RuntimeInformation.OSDescription}, {RuntimeInformation.FrameworkDescription}.";

    private static string Processor() =>
        (File.Exists(CpuInfo) ? File.ReadLines(CpuInfo) : [])
            .Where(line => line.StartsWith("model name", StringComparison.Ordinal))
            .Select(line => line.Split(':', 2)[1].Trim())
            .FirstOrDefault($"{RuntimeInformation.ProcessArchitecture}");
}
