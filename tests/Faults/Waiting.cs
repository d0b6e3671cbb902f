using System.Diagnostics;

namespace SatCluster.Faults;

/// <summary>Waits that end the run if they last far longer than any healthy cluster needs.</summary>
internal static class Waiting
{
    public static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(200);

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);
    private static readonly long Origin = Stopwatch.GetTimestamp();

    /// <summary>The time on the run's one clock.</summary>
    public static TimeSpan Now => Stopwatch.GetElapsedTime(Origin);

    public static Task UntilAsync(string expected, Func<bool> condition, CancellationToken stop) =>
        UntilAsync(expected, () => Task.FromResult(condition()), stop);

    public static async Task UntilAsync(string expected, Func<Task<bool>> condition, CancellationToken stop)
    {
        for (TimeSpan deadline = Now + Patience; !await condition(); await Task.Delay(Glance, stop))
        {
            if (Now > deadline)
                throw new BrokenPromiseException($"waited {Patience.TotalSeconds} s in vain until {expected}");
        }
    }
}
