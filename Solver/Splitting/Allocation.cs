using SatCluster.Solver.Jobs;

namespace SatCluster.Solver.Splitting;

/// <summary>
/// Divides the workers between the whole formula and the cubes. Only cubes can tell how much is left, so a few percent
/// of the effort probes them, and nearly all of it once they promise to end within a few times what is spent. The first
/// seats keep to the whole formula and the last to cubes; the one between does both in turns.
/// </summary>
internal sealed class Allocation(Strategy strategy, Pacing pacing)
{
    private const double Probing = 0.04;
    private const double Committed = 0.92;
    private const int LeasesToAdapt = 8;

    // How many times the effort on the whole formula the cubes may cost. CDCL ends most jobs that it ends at all within
    // seconds, and cubes can promise an end at five times that cost. So the patience with cubes stays low for as long,
    // and then rises quickly. CDCL is no rival on a random formula.
    private const double LeastPatience = 0.5;
    private const double MostPatience = 10;
    private const double SlicesUntilEven = 350;

    // Cubes divide among workers better than the whole formula does, which is nothing to a lone worker.
    private const double LoneSlicesUntilEven = 700;
    private const double RandomPatience = 1000;

    public long WholeTicks { get; set; } = strategy == Strategy.Cubes ? 0 : pacing.FirstTry;

    public long CubeTicks { get; set; }

    /// <summary>The part of the effort that cubes get now.</summary>
    public double CubeShare { get; private set; } = strategy == Strategy.Cubes ? 1 : 0;

    private long Spent => WholeTicks + CubeTicks;

    public void Review(CubeProgress progress, int seats)
    {
        if (strategy != Strategy.Auto || WholeTicks < pacing.FirstCubes)
            return;

        // Half of what cubes have had counts against them, in case their estimate keeps falling short.
        double age = WholeTicks / ((seats > 1 ? SlicesUntilEven : LoneSlicesUntilEven) * pacing.Slice);
        double patience = Math.Clamp(age * age, LeastPatience, MostPatience);
        bool isPromising = pacing.IsRandomLike
            ? CubeTicks < 2 * pacing.Slice || progress.TicksLeft <= RandomPatience * Spent
            : progress.TicksLeft + (CubeTicks / 2) <= patience * WholeTicks;
        CubeShare = isPromising ? Committed : Probing;
    }

    public void Charge(Seat seat, int place, int seats, LeaseKind kind, long ticks)
    {
        long cubeTicks = kind == LeaseKind.Cube ? ticks : 0;
        CubeTicks += cubeTicks;
        WholeTicks += ticks - cubeTicks;
        double share = ShareOf(place, seats);
        seat.CubeDebt = share is 0 or 1 ? 0 : seat.CubeDebt + (share * ticks) - cubeTicks;
    }

    /// <summary>What the seat in that place does next, and for how long.</summary>
    public (LeaseKind Kind, long Ticks) NextTurn(Seat seat, int place, int seats)
    {
        double share = ShareOf(place, seats);
        bool onCubes = share == 1 || (share > 0 && seat.CubeDebt >= 0);

        // Leases grow with the job, so that reports stay rare and yet the shares follow the progress closely.
        double ticks = (onCubes ? share : 1 - share) * Spent / (LeasesToAdapt * seats);
        return (onCubes ? LeaseKind.Cube : LeaseKind.Whole, Math.Clamp((long)ticks, pacing.Slice, pacing.LongestLease));
    }

    private double ShareOf(int place, int seats) => Math.Clamp((CubeShare * seats) - (seats - 1 - place), 0, 1);
}
