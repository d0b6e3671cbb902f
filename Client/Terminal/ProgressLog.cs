using SatCluster.Silo.CommandLine;

namespace SatCluster.Client.Terminal;

/// <summary>What <c>--progress</c> prints: a whole line at intervals, and none once disposed.</summary>
internal sealed class ProgressLog : IDisposable
{
    private readonly Lock _gate = new();
    private readonly Timer _timer;
    private bool _isDisposed;

    public ProgressLog(TimeSpan interval, Func<string> describe) => _timer = new Timer(
        _ =>
        {
            lock (_gate)
            {
                if (!_isDisposed)
                    Messages.Note($"satcluster: progress: {describe()}");
            }
        },
        state: null,
        interval,
        interval);

    public void Dispose()
    {
        lock (_gate)
            _isDisposed = true;
        _timer.Dispose();
    }
}
