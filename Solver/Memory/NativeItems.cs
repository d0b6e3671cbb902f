using System.Runtime.CompilerServices;

namespace SatCluster.Solver.Memory;

/// <summary>
/// The part of <see cref="NativeList{T}"/> that is the same for every item, so that it is compiled once.
/// </summary>
internal abstract class NativeItems(NativeHeap heap, int itemBytes) : NativeBuffer(heap)
{
    public int Count { get; protected set; }

    public int Capacity { get; private set; }

    public override void Release()
    {
        base.Release();
        Count = Capacity = 0;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    protected void Grow(long capacity)
    {
        if (capacity > int.MaxValue)
            throw new MemoryLimitException((long)int.MaxValue * itemBytes);

        GrowTo(Math.Max(capacity, Math.Clamp(Capacity * 3L / 2, 64, int.MaxValue)) * itemBytes);
        Capacity = (int)Math.Min(Bytes / itemBytes, int.MaxValue);
    }
}
