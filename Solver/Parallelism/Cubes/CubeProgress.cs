namespace SatCluster.Solver.Parallelism.Cubes;

/// <summary>How far the cubes of a search have come.</summary>
/// <param name="Closed">The cubes refuted.</param>
/// <param name="Open">The leaves of the coordinator's tree that are waiting or leased.</param>
/// <param name="ClosedShare">The estimated part of the search space that is closed.</param>
/// <param name="TicksLeft">What the rest may cost; infinite while nothing is closed.</param>
internal sealed record CubeProgress(long Closed, long Open, double ClosedShare, double TicksLeft)
{
    public static CubeProgress None { get; } = new(0, 0, 0, double.PositiveInfinity);
}
