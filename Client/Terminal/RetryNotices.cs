namespace SatCluster.Client.Terminal;

/// <summary>Says why a command is waiting for its cluster, first after a few seconds and then now and again.</summary>
internal sealed class RetryNotices(Action<string> warn)
{
    private const long FirstMilliseconds = 5_000;
    private const long RepeatMilliseconds = 30_000;

    private readonly Lock _gate = new();
    private long _lastFailure = long.MinValue / 2;
    private long _nextNotice;

    public void Tell(Exception failure)
    {
        lock (_gate)
        {
            long now = Environment.TickCount64;
            if (now - _lastFailure > 2 * RepeatMilliseconds)
                _nextNotice = now + FirstMilliseconds;
            _lastFailure = now;
            if (now < _nextNotice)
                return;

            _nextNotice = now + RepeatMilliseconds;
            warn($"{failure.Message}; still trying");
        }
    }
}
