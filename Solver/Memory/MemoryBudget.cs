namespace SatCluster.Solver.Memory;

/// <summary>The bytes that one job's engines may hold together. Safe to use from many threads.</summary>
internal sealed class MemoryBudget(long limit = long.MaxValue)
{
    private long _used;

    public long Limit => limit;

    public long Used => Volatile.Read(ref _used);

    /// <summary>Whether memory ran out, be it a budget's or the machine's.</summary>
    public static bool IsOverrun(Exception exception) => exception is MemoryLimitException or OutOfMemoryException;

    /// <exception cref="MemoryLimitException">The bytes do not fit; none were taken.</exception>
    public void Take(long bytes)
    {
        if (Interlocked.Add(ref _used, bytes) <= limit)
            return;

        Release(bytes);
        throw Overrun();
    }

    public MemoryLimitException Overrun() => new(limit);

    public void Release(long bytes) => Interlocked.Add(ref _used, -bytes);
}
