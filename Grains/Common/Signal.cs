namespace SatCluster.Grains.Common;

/// <summary>Cuts one loop's pause short. Any thread may set it, and it stays set until the loop has woken.</summary>
internal sealed class Signal
{
    private volatile TaskCompletionSource _set = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public void Set() => _set.TrySetResult();

    public async Task WaitAsync(TimeSpan atMost)
    {
        await _set.Task.WaitAsync(atMost).ConfigureAwait(
            ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        if (_set.Task.IsCompleted)
            _set = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
