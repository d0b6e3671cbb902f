using System.Diagnostics;

namespace SatCluster.Solver.Parallelism.Hosting;

/// <summary>A job's wall time, and one token for its timeout and its caller's cancellation.</summary>
internal sealed class JobClock : IDisposable
{
    private const double LongestTimerMilliseconds = int.MaxValue;

    private readonly long _start = Stopwatch.GetTimestamp();
    private readonly TimeSpan _timeout;
    private readonly CancellationToken _caller;
    private readonly CancellationTokenSource? _source;

    public JobClock(TimeSpan? timeout, CancellationToken caller)
    {
        _timeout = timeout ?? TimeSpan.MaxValue;
        _caller = caller;
        _source = timeout is null ? null : CancellationTokenSource.CreateLinkedTokenSource(caller);
        Token = _source?.Token ?? caller;
    }

    public CancellationToken Token { get; }

    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(_start);

    /// <summary>If not, a cancelled token means that the time is up.</summary>
    public bool IsCancelledByCaller => _caller.IsCancellationRequested;

    /// <summary>
    /// Cancels the token if the time is up. This needs no timer, which a busy thread pool would delay.
    /// </summary>
    public void Poll()
    {
        if (_source is not null && Elapsed >= _timeout)
            _source.Cancel();
    }

    /// <summary>Makes the timeout reach phases that do not poll. A job that ends at once is spared the timer.</summary>
    public void StartTimer()
    {
        if (_source is null)
            return;

        double left = Math.Ceiling((_timeout - Elapsed).TotalMilliseconds);
        if (left < LongestTimerMilliseconds)
            _source.CancelAfter((int)Math.Max(0, left));
    }

    public void Dispose() => _source?.Dispose();
}
