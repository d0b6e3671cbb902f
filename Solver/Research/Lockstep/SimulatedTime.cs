namespace SatCluster.Solver.Research.Lockstep;

/// <summary>Simulated time, in ticks. Events at one moment happen in the order in which they were planned.</summary>
internal sealed class SimulatedTime
{
    private readonly PriorityQueue<Action, (long Time, long Number)> _events = new();
    private long _planned;

    public long Now { get; private set; }

    public void After(long ticks, Action action) => _events.Enqueue(action, (Now + ticks, _planned++));

    /// <summary>Moves to the next event and lets it happen. False if there is none.</summary>
    public bool Advance()
    {
        if (!_events.TryDequeue(out Action? action, out (long Time, long Number) when))
            return false;

        Now = when.Time;
        action();
        return true;
    }
}
