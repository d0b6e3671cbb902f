namespace SatCluster.Grains.Scheduling;

/// <summary>
/// Finds the job that kills its silo. Each job on a lost silo gets a strike, which proves nothing. After a few it runs
/// alone, and only such a run counts as a try. Progress wipes the slate, so a long job outlasts any number of reboots.
/// </summary>
internal static class Strikes
{
    public const int Tries = 3;

    private const int BeforeRunningAlone = 2;

    public static bool MustRunAlone(int strikes) => strikes >= BeforeRunningAlone;

    public static bool IsLastTry(int strikes) => strikes >= BeforeRunningAlone + Tries - 1;

    /// <summary>A search that closes no cubes can show its innocence only by lasting.</summary>
    public static bool AreForgiven(TimeSpan age, bool hasClosedCubes) =>
        age >= (hasClosedCubes ? TimeSpan.FromSeconds(10) : TimeSpan.FromHours(1));
}
