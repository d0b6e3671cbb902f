using SatCluster.Solver.Jobs;
using SatCluster.Solver.Parallelism.Cubes;
using SatCluster.Solver.Parallelism.Protocol;

namespace SatCluster.Solver.Parallelism.Coordinating;

/// <summary>
/// Divides the workers between the whole formula and the cubes, by the <see cref="CubeOdds"/>. The first slots keep to
/// the whole formula and the last to cubes; the one between does both in turns.
/// </summary>
internal sealed class Allocation(Strategy strategy, Pacing pacing)
{
    private const int LeasesToAdapt = 8;

    private readonly CubeOdds _odds = new(pacing);

    public long WholeTicks { get; set; } = strategy == Strategy.Cubes ? 0 : pacing.FirstTry;

    public long CubeTicks { get; set; }

    /// <summary>The part of the effort that cubes get now.</summary>
    public double CubeShare { get; private set; } = strategy == Strategy.Cubes ? 1 : 0;

    private long Spent => WholeTicks + CubeTicks;

    public void Review(CubeProgress progress, int slots)
    {
        if (strategy == Strategy.Auto && WholeTicks >= pacing.FirstCubes)
            CubeShare = _odds.CubeShare(WholeTicks, CubeTicks, progress, slots);
    }

    /// <summary>Books the report that ends the lease of the slot.</summary>
    public void Charge(WorkerSlot slot, int slots, WorkerReport report)
    {
        long ticks = report.Ticks, cubeTicks = slot.Lease!.Kind == LeaseKind.Cube ? ticks : 0;
        _odds.NoteGlue(report.Glue, slots);
        CubeTicks += cubeTicks;
        WholeTicks += ticks - cubeTicks;
        double share = ShareOf(slot.Place, slots);
        slot.CubeDebt = share is 0 or 1 ? 0 : slot.CubeDebt + (share * ticks) - cubeTicks;
    }

    /// <summary>What the slot does next, and for how long.</summary>
    public (LeaseKind Kind, long Ticks) NextTurn(WorkerSlot slot, int slots)
    {
        double share = ShareOf(slot.Place, slots);
        bool onCubes = share == 1 || (share > 0 && slot.CubeDebt >= 0);

        // Leases grow with the job, so that reports stay rare and yet the shares follow the progress closely.
        double ticks = (onCubes ? share : 1 - share) * Spent / (LeasesToAdapt * slots);
        return (onCubes ? LeaseKind.Cube : LeaseKind.Whole, Math.Clamp((long)ticks, pacing.Slice, pacing.LongestLease));
    }

    private double ShareOf(int place, int slots) => Math.Clamp((CubeShare * slots) - (slots - 1 - place), 0, 1);
}
