namespace SatCluster.Solver.Splitting;

/// <summary>How far the cubes of a search have come.</summary>
/// <param name="Closed">The cubes refuted.</param>
/// <param name="Open">The leaves of the coordinator's tree that are waiting or leased.</param>
/// <param name="ClosedShare">The estimated part of the search space that is closed.</param>
/// <param name="Ticks">What cubes have cost.</param>
internal sealed record CubeProgress(long Closed, long Open, double ClosedShare, long Ticks)
{
    public static CubeProgress None { get; } = new(0, 0, 0, 0);

    /// <summary>What the rest would cost at the same rate; infinite while nothing is closed.</summary>
    public double TicksLeft => ClosedShare > 0 ? Ticks * (1 - ClosedShare) / ClosedShare : double.PositiveInfinity;
}
