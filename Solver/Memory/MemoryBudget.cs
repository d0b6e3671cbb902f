namespace SatCluster.Solver.Memory;

/// <summary>The bytes that one job's engines may hold together. Safe to use from many threads.</summary>
internal sealed class MemoryBudget(long limit = long.MaxValue)
{
    private long _used;
    private long _peak;

    public long Limit => limit;

    public long Used => Volatile.Read(ref _used);

    /// <summary>The most that was used at once.</summary>
    public long Peak => Volatile.Read(ref _peak);

    /// <summary>Whether memory ran out, be it a budget's or the machine's.</summary>
    public static bool IsOverrun(Exception exception) => exception is MemoryLimitException or OutOfMemoryException;

    /// <exception cref="MemoryLimitException">The bytes do not fit; none were taken.</exception>
    public void Take(long bytes)
    {
        long used = Interlocked.Add(ref _used, bytes);
        if (used > limit)
        {
            Release(bytes);
            throw Overrun();
        }

        for (long peak = Peak; used > peak; peak = Peak)
            Interlocked.CompareExchange(ref _peak, used, peak);
    }

    public MemoryLimitException Overrun() => new(limit);

    public void Release(long bytes) => Interlocked.Add(ref _used, -bytes);
}
