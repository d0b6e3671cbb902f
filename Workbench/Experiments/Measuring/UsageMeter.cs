using System.Diagnostics;
using System.Runtime.InteropServices;

namespace SatCluster.Workbench.Experiments.Measuring;

/// <summary>Whose processor time is a run's. The values are those of Linux's <c>getrusage</c>.</summary>
internal enum Consumer
{
    EndedChildren = -1,
    Process = 0,
    Thread = 1,
}

/// <summary>What the kernel has charged since the meter was made. Its figures are null except on Linux.</summary>
internal sealed partial class UsageMeter(params Consumer[] consumers)
{
    // Two times, each in seconds and microseconds, and fourteen counts.
    private const int UsageWords = 18;

    private readonly double? _start = SecondsOf(consumers);
    private readonly bool _hasPeak = consumers.Contains(Consumer.Process) && ResetPeak();

    /// <summary>In user and kernel mode together.</summary>
    public double? CpuSeconds => SecondsOf(consumers) - _start is { } seconds ? Math.Round(seconds, 6) : null;

    /// <summary>The most bytes that were resident at once, if the whole process is measured.</summary>
    public long? PeakMemory
    {
        get
        {
            using Process self = Process.GetCurrentProcess();
            return _hasPeak ? self.PeakWorkingSet64 : null;
        }
    }

    private static double? SecondsOf(Consumer[] consumers) =>
        OperatingSystem.IsLinux() && consumers.Length > 0 ? consumers.Sum(SecondsOf) : null;

    private static double SecondsOf(Consumer consumer)
    {
        Span<nint> usage = stackalloc nint[UsageWords];
        return GetUsage(consumer, usage) == 0
            ? usage[0] + usage[2] + ((usage[1] + usage[3]) / 1e6)
            : throw new IOException("the kernel does not tell the processor time");
    }

    private static bool ResetPeak()
    {
        try
        {
            using var file = new FileStream("/proc/self/clear_refs", FileMode.Open, FileAccess.Write, FileShare.Write);
            file.Write("5"u8);
            return true;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    [LibraryImport("libc", EntryPoint = "getrusage")]
    private static partial int GetUsage(Consumer who, Span<nint> usage);
}
