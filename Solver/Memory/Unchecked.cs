using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace SatCluster.Solver.Memory;

/// <summary>Raw memory access for the containers.</summary>
internal static unsafe class Unchecked
{
    /// <summary>A span without the constructor's length test, which would cost a branch per clause.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<T> Span<T>(T* items, int count)
        where T : unmanaged
    {
        Debug.Assert(count >= 0);
        return MemoryMarshal.CreateSpan(ref *items, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Prefetch(void* address)
    {
        if (Sse.IsSupported)
            Sse.Prefetch0(address);
    }

    /// <summary>A prefetch never faults, so it does no harm if the collector moves the array meanwhile.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Prefetch<T>(T[] items, int index)
        where T : unmanaged =>
        Prefetch((T*)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(items)) + index);
}
