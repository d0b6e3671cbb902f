using SatCluster.Grains.Common;

namespace SatCluster.Grains.Scheduling;

/// <summary>Wakes those who wait for jobs to end. It only saves them time: the store has the truth.</summary>
internal sealed class Endings
{
    // A job may end between a waiter's look at the store and its call.
    private const int Remembered = 4096;

    private readonly Dictionary<TaskCompletionSource, HashSet<string>> _waiters = [];
    private HashSet<string> _latest = [];
    private HashSet<string> _earlier = [];

    public async Task WaitAsync(string[] ids)
    {
        if (_latest.Overlaps(ids) || _earlier.Overlaps(ids))
            return;

        var waiter = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        _waiters[waiter] = [.. ids];
        await waiter.Task.WithinAsync(TimeSpan.FromSeconds(1));
        _waiters.Remove(waiter);
    }

    public void Announce(string[] ids)
    {
        if (_latest.Count >= Remembered)
            (_earlier, _latest) = (_latest, []);
        _latest.UnionWith(ids);
        foreach ((TaskCompletionSource waiter, HashSet<string> awaited) in _waiters)
        {
            if (awaited.Overlaps(ids))
                waiter.TrySetResult();
        }
    }

    /// <summary>Jobs may have been cancelled, and some that had ended may have been resumed.</summary>
    public void WakeAll()
    {
        (_earlier, _latest) = ([], []);
        foreach (TaskCompletionSource waiter in _waiters.Keys)
            waiter.TrySetResult();
    }
}
