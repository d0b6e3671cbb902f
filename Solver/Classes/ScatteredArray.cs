using System.Runtime.InteropServices;

namespace SatCluster.Solver.Classes;

/// <summary>
/// Arrays that are read at random. Large ones ask Linux for huge pages: otherwise TLB misses make the time grow faster
/// than the formula.
/// </summary>
internal static unsafe partial class ScatteredArray
{
    private const int HugePageBytes = 2 << 20;
    private const int AdviseHuge = 14;

    /// <summary>A zeroed array.</summary>
    public static T[] Create<T>(int length)
        where T : unmanaged
    {
        long bytes = (long)length * sizeof(T);
        if (bytes < 2 * HugePageBytes || !OperatingSystem.IsLinux())
            return new T[length];

        // The advice must come before the first write. It is only a hint, so it may fail.
        T[] array = GC.AllocateUninitializedArray<T>(length);
        fixed (T* start = array)
        {
            long skipped = -(long)start & (HugePageBytes - 1);
            _ = Advise((byte*)start + skipped, (nuint)((bytes - skipped) & -HugePageBytes), AdviseHuge);
        }

        Array.Clear(array);
        return array;
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(byte* address, nuint bytes, int advice);
}
