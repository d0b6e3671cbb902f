namespace SatCluster.Workbench.Batches;

/// <summary>A token that is cancelled some time after another, for the work of winding up.</summary>
internal sealed class Grace : IDisposable
{
    private readonly CancellationTokenSource _source = new();
    private readonly CancellationTokenRegistration _start;

    public Grace(TimeSpan time, CancellationToken stop) => _start = stop.Register(() => _source.CancelAfter(time));

    public CancellationToken Token => _source.Token;

    public void Dispose()
    {
        _start.Dispose();
        _source.Dispose();
    }
}
