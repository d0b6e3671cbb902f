using System.Runtime.InteropServices;

namespace SatCluster.Solver.Memory;

/// <summary>Growable zeroed memory outside the garbage collector's heap. Growing may move it.</summary>
internal abstract unsafe class NativeBuffer
{
    private readonly MemoryBudget _budget;

    protected NativeBuffer(NativeHeap heap)
    {
        _budget = heap.Budget;
        heap.Adopt(this);
    }

    protected void* Address { get; private set; }

    protected long Bytes { get; private set; }

    /// <summary>Gives the memory back. The buffer is empty afterwards, and may grow again.</summary>
    public virtual void Release()
    {
        Free();
        _budget.Release(Bytes);
        Address = null;
        Bytes = 0;
    }

    protected void GrowTo(long bytes)
    {
        if (bytes <= Bytes)
            return;

        if (HugePages.Suit(bytes))
            bytes = HugePages.RoundUp(bytes);
        _budget.Take(bytes - Bytes);
        void* grown = Reallocate(bytes);
        if (grown is null)
        {
            _budget.Release(bytes - Bytes);
            throw new MemoryLimitException(_budget.Used);
        }

        Address = grown;
        Bytes = bytes;
    }

    private void* Reallocate(long bytes)
    {
        if (HugePages.Suit(Bytes))
            return HugePages.Remap(Address, Bytes, bytes);

        void* grown = HugePages.Suit(bytes) ? HugePages.Map(bytes) : NativeMemory.AllocZeroed((nuint)bytes);
        if (grown is not null && Bytes > 0)
        {
            NativeMemory.Copy(Address, grown, (nuint)Bytes);
            Free();
        }

        return grown;
    }

    private void Free()
    {
        if (HugePages.Suit(Bytes))
            HugePages.Unmap(Address, Bytes);
        else
            NativeMemory.Free(Address);
    }
}
