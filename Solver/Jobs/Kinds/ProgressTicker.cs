namespace SatCluster.Solver.Jobs.Kinds;

/// <summary>Reports a job's progress at intervals: one report at a time, and none once it is disposed.</summary>
internal sealed class ProgressTicker : IDisposable
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(200);

    private readonly Lock _lock = new();
    private readonly IProgress<SolveProgress> _progress;
    private readonly Func<SolveProgress> _snapshot;
    private readonly Timer _timer;
    private bool _isDisposed;

    public ProgressTicker(IProgress<SolveProgress> progress, Func<SolveProgress> snapshot)
    {
        _progress = progress;
        _snapshot = snapshot;
        _timer = new Timer(_ => Report());
        _timer.Change(Interval, Timeout.InfiniteTimeSpan);
    }

    public void Dispose()
    {
        lock (_lock)
        {
            _isDisposed = true;
            _timer.Dispose();
        }
    }

    private void Report()
    {
        lock (_lock)
        {
            if (_isDisposed)
                return;

            _progress.Report(_snapshot());
            _timer.Change(Interval, Timeout.InfiniteTimeSpan);
        }
    }
}
