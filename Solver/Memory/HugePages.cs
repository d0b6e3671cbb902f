using System.Runtime.InteropServices;

namespace SatCluster.Solver.Memory;

/// <summary>
/// Large buffers on Linux. Propagation reads at random, so 2 MB pages save most of its TLB misses, and remapping
/// grows a buffer without holding two copies.
/// </summary>
internal static unsafe partial class HugePages
{
    private const long PageBytes = 2 << 20;
    private const int ReadAndWrite = 0x3;
    private const int PrivateAnonymous = 0x22;
    private const int MayMove = 1;
    private const int AdviseHuge = 14;

    public static bool Suit(long bytes) => bytes >= PageBytes / 2 && OperatingSystem.IsLinux();

    public static long RoundUp(long bytes) => (bytes + PageBytes - 1) & -PageBytes;

    /// <summary>Zeroed pages, or null if the system has none.</summary>
    public static void* Map(long bytes)
    {
        // Older kernels do not align a mapping, and only aligned ranges become huge: take more and trim.
        nint start = MapPages(0, (nuint)(bytes + PageBytes), ReadAndWrite, PrivateAnonymous, -1, 0);
        if (start == -1)
            return null;

        nint aligned = (nint)RoundUp(start);
        if (aligned > start)
            Unmap((void*)start, aligned - start);
        Unmap((byte*)aligned + bytes, PageBytes - (aligned - start));
        _ = Advise(aligned, (nuint)bytes, AdviseHuge);
        return (void*)aligned;
    }

    /// <summary>A zeroed managed array that is to be read at random.</summary>
    public static T[] NewArray<T>(int length, CancellationToken cancellation = default)
        where T : unmanaged
    {
        long bytes = (long)length * sizeof(T);
        if (bytes < 2 * PageBytes || !OperatingSystem.IsLinux())
            return new T[length];

        // The advice must come before the first write. It is only a hint, so it may fail.
        T[] array = GC.AllocateUninitializedArray<T>(length);
        fixed (T* start = array)
        {
            long aligned = RoundUp((long)start);
            _ = Advise((nint)aligned, (nuint)(((long)start + bytes - aligned) & -PageBytes), AdviseHuge);
        }

        // The system may take a second to provide hundreds of megabytes.
        for (long cleared = 0, page = PageBytes / sizeof(T); cleared < length; cleared += page)
        {
            cancellation.ThrowIfCancellationRequested();
            Array.Clear(array, (int)cleared, (int)Math.Min(page, length - cleared));
        }

        return array;
    }

    /// <summary>The grown mapping, or null if it stays as it was.</summary>
    public static void* Remap(void* address, long oldBytes, long bytes)
    {
        nint moved = RemapPages((nint)address, (nuint)oldBytes, (nuint)bytes, MayMove);
        return moved == -1 ? null : (void*)moved;
    }

    public static void Unmap(void* address, long bytes) => _ = UnmapPages((nint)address, (nuint)bytes);

    [LibraryImport("libc", EntryPoint = "mmap")]
    private static partial nint MapPages(nint address, nuint bytes, int protection, int flags, int file, nint offset);

    [LibraryImport("libc", EntryPoint = "mremap")]
    private static partial nint RemapPages(nint address, nuint oldBytes, nuint bytes, int flags);

    [LibraryImport("libc", EntryPoint = "munmap")]
    private static partial int UnmapPages(nint address, nuint bytes);

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nint address, nuint bytes, int advice);
}
