using SatCluster.Solver.Engines;

namespace SatCluster.Solver.Research.Lockstep;

/// <summary>Runs tasks one after another, and counts them as taking as long as the longest.</summary>
internal sealed class SimulatedTeam(int size) : IThreadTeam
{
    public int Size => size;

    /// <summary>The ticks that took no simulated time.</summary>
    public long OverlappingTicks { get; private set; }

    public void Run(Func<long>[] tasks)
    {
        long[] ticks = Array.ConvertAll(tasks, task => task());
        OverlappingTicks += ticks.Sum() - ticks.Max();
    }
}
