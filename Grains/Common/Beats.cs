namespace SatCluster.Grains.Common;

/// <summary>
/// Silence is counted in beats of a timer and not read from a clock, so a process that was itself paused does not take
/// everyone else for dead.
/// </summary>
internal static class Beats
{
    public const int PerSecond = 4;

    public static TimeSpan Interval { get; } = TimeSpan.FromSeconds(1.0 / PerSecond);

    /// <summary>How long a heartbeat waits for its reply before the next is sent.</summary>
    public static TimeSpan ReplyPatience { get; } = TimeSpan.FromSeconds(2);
}
