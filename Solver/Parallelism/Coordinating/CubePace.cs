namespace SatCluster.Solver.Parallelism.Coordinating;

/// <summary>
/// Predicts what the open cubes will cost. The first cubes mislead: they pay for loading and for finding the cut-off
/// and the conqueror, and lie in one corner of the tree. So the first quarter to half of the effort counts for little.
/// </summary>
internal sealed class CubePace
{
    private const double Forgotten = 0.9;

    private (long Ticks, double ClosedShare) _earlier;
    private (long Ticks, double ClosedShare) _later;

    /// <summary>Takes the totals so far. Infinite while nothing is closed.</summary>
    public double TicksLeft(long ticks, double closedShare)
    {
        if (ticks >= 2 * _later.Ticks)
            (_earlier, _later) = (_later, (ticks, closedShare));

        double recentShare = closedShare - (Forgotten * _earlier.ClosedShare);
        double recentTicks = ticks - (Forgotten * _earlier.Ticks);
        return recentShare > 0 ? recentTicks * (1 - closedShare) / recentShare : double.PositiveInfinity;
    }
}
