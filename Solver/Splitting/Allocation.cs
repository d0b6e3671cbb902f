using SatCluster.Solver.Jobs;

namespace SatCluster.Solver.Splitting;

/// <summary>
/// Divides the workers between the whole formula and the cubes. Only cubes can tell how much is left, so a few percent
/// of the effort probes them, and nearly all of it once they promise to end within a few times what is spent. The first
/// seats keep to the whole formula and the last to cubes; the one between does both in turns.
/// </summary>
internal sealed class Allocation(Strategy strategy, Pacing pacing)
{
    private static readonly double Probing = Tune.Get("probing", 0.04);
    private static readonly double Committed = Tune.Get("committed", 0.9);
    private const int LeasesToAdapt = 8;

    // How many times the effort so far the cubes may still need. CDCL is no rival on a random formula.
    private static readonly double Patience = Tune.Get("patience", 10);
    private static readonly double Ramp = Tune.Get("ramp", 50);
    private const double RandomPatience = 1000;

    public long WholeTicks { get; set; } = strategy == Strategy.Cubes ? 0 : pacing.FirstTry;

    public long CubeTicks { get; set; }

    /// <summary>The part of the effort that cubes get now.</summary>
    public double CubeShare { get; private set; } = strategy == Strategy.Cubes ? 1 : 0;

    private static readonly bool Debugs = Tune.Get("debug", 0) > 0; private long _shown;
    private long Spent => WholeTicks + CubeTicks;

    public void Review(CubeProgress progress)
    {
        if (Debugs && CubeTicks > 2 * _shown) { _shown = CubeTicks; Console.Write($"{CubeTicks / 1e6:F0}:{progress.TicksLeft / 1e6:G2} "); }
        if (strategy != Strategy.Auto || WholeTicks < pacing.FirstCubes)
            return;

        bool isPromising = pacing.IsRandomLike
            ? CubeTicks < 2 * pacing.Slice || progress.TicksLeft <= RandomPatience * Spent
            : progress.TicksLeft + (CubeTicks / 2) <= WholeTicks * Math.Min(Patience, WholeTicks / (Ramp * pacing.Slice));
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
