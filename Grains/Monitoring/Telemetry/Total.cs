namespace SatCluster.Grains.Monitoring.Telemetry;

/// <summary>A count that only grows, for any thread.</summary>
internal sealed class Total
{
    private long _value;

    public long Value => Volatile.Read(ref _value);

    public void Add(long amount) => Interlocked.Add(ref _value, amount);
}
