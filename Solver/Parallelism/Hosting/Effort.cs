using SatCluster.Solver.Jobs;

namespace SatCluster.Solver.Parallelism.Hosting;

/// <summary>What some workers have spent.</summary>
internal readonly record struct Effort(long Ticks, SolveStatistics Statistics)
{
    public static Effort operator +(Effort left, Effort right) =>
        new(left.Ticks + right.Ticks, left.Statistics.Plus(right.Statistics));
}
