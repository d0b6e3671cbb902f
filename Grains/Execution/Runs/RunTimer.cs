namespace SatCluster.Grains.Execution.Runs;

/// <summary>
/// The time limit of a run that keeps its work. The solver's own would stop the workers where they are, with cubes
/// closed and not yet reported.
/// </summary>
internal sealed class RunTimer : IDisposable
{
    private static readonly TimeSpan LongestTimer = TimeSpan.FromDays(40);

    private readonly CancellationTokenSource _stop;
    private readonly Action<Action> _windUp;
    private readonly Timer _timer;
    private TimeSpan _left;

    /// <param name="left">From now.</param>
    /// <param name="windUp">Is given, when the time is up, what then stops the run.</param>
    /// <param name="cancellation">Stops it at once.</param>
    public RunTimer(TimeSpan left, Action<Action> windUp, CancellationToken cancellation)
    {
        (_left, _windUp, _stop) = (left, windUp, CancellationTokenSource.CreateLinkedTokenSource(cancellation));
        _timer = new Timer(_ => Advance());
        Advance();
    }

    public CancellationToken Token => _stop.Token;

    public void Dispose()
    {
        _timer.Dispose();
        _stop.Dispose();
    }

    private void Advance()
    {
        TimeSpan step = _left < LongestTimer ? _left : LongestTimer;
        _left -= step;
        if (step > TimeSpan.Zero)
            _timer.Change(step, Timeout.InfiniteTimeSpan);
        else
            _windUp(Stop);
    }

    private void Stop()
    {
        try
        {
            _stop.Cancel();
        }
        catch (ObjectDisposedException)
        {
            // The run has ended by itself.
        }
    }
}
