namespace SatCluster.Solver.Memory;

/// <summary>Owns one engine's native buffers, so that they are charged to one budget and freed together.</summary>
internal sealed class NativeHeap(MemoryBudget budget) : IDisposable
{
    private readonly List<NativeBuffer> _buffers = [];

    public MemoryBudget Budget => budget;

    public void Adopt(NativeBuffer buffer) => _buffers.Add(buffer);

    public void Dispose()
    {
        foreach (NativeBuffer buffer in _buffers)
            buffer.Release();
        _buffers.Clear();
    }
}
