namespace SatCluster.Workbench.Batches;

/// <summary>
/// Bounds the formulas that a batch holds in memory. There is always room for one on each worker and one more; past
/// that, only while all of them together are small.
/// </summary>
internal sealed class ReadAhead(int workers)
{
    public const int MostFormulas = 4096;
    public const long MostBytes = 32 << 20;

    private readonly object _gate = new();
    private int _formulas;
    private long _bytes;
    private bool _closed;

    private bool HasRoom => _formulas <= workers || (_formulas < MostFormulas && _bytes < MostBytes);

    /// <summary>Waits for room to read a formula. False once closed.</summary>
    public bool Enter()
    {
        lock (_gate)
        {
            while (!HasRoom && !_closed)
                Monitor.Wait(_gate);
            _formulas++;
            return !_closed;
        }
    }

    /// <summary>Counts a formula's size, which is known only when it has been read.</summary>
    public void Weigh(long bytes)
    {
        lock (_gate)
            _bytes += bytes;
    }

    public void Leave(int formulas, long bytes)
    {
        lock (_gate)
        {
            _formulas -= formulas;
            _bytes -= bytes;
            Monitor.PulseAll(_gate);
        }
    }

    public void Close()
    {
        lock (_gate)
        {
            _closed = true;
            Monitor.PulseAll(_gate);
        }
    }
}
