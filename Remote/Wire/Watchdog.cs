namespace SatCluster.Remote.Wire;

/// <summary>
/// Ends a request on which nothing has moved for a while. A frozen silo's kernel still accepts connections, and a
/// fixed limit would cut off large formulas and proofs.
/// </summary>
internal sealed class Watchdog : IDisposable
{
    private readonly CancellationTokenSource _source;
    private readonly TimeSpan _limit;

    public Watchdog(TimeSpan limit, CancellationToken cancellation)
    {
        _limit = limit;
        _source = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        Token = _source.Token;
        Feed();
    }

    public CancellationToken Token { get; }

    public void Feed() => _source.CancelAfter(_limit);

    /// <summary>Stops the clock until the next <see cref="Feed"/>, while the delay is the caller's own.</summary>
    public void Rest() => _source.CancelAfter(Timeout.InfiniteTimeSpan);

    public void Dispose() => _source.Dispose();
}
