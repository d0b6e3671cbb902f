using SatCluster.Solver.Parallelism.Cubes;
using SatCluster.Solver.Parallelism.Protocol;

namespace SatCluster.Solver.Parallelism.Coordinating;

/// <summary>
/// Decides what part of the effort cubes get under <c>auto</c>. Only cubes can tell how much is left, so a few percent
/// probe them. They get nearly all once they promise to cost less than the whole formula may still be expected to.
/// </summary>
internal sealed class CubeOdds(Pacing pacing)
{
    private const double Probing = 0.03;
    private const double Committed = 0.97;

    // Patience is how many times its effort so far the whole formula is expected to need.
    private const double LeastPatience = 0.5;
    private const double MostPatience = 48;

    // CDCL ends most jobs that it ends at all within seconds, so age counts for little at first and then for much.
    private const double SlicesUntilEven = 350;
    private const double AgePower = 2.5;

    // Workers on the whole formula repeat part of each other's work: 16 spend twice the ticks of two.
    private const double RepeatedWorkPower = 0.35;

    // Learned clauses that span many decisions prune little, and then CDCL is no more than a poor tree search.
    private const double EvenGlue = 7.75;
    private const double PatiencePerGlue = 8;
    private const double PoorCdclPatience = 2;
    private const int SlicesForAnEstimate = 15;

    // Cubes divide among workers better than the whole formula does, which is nothing to a lone worker.
    private const double LonePatience = 1.0 / 3;

    // CDCL is no rival on a random formula, but local search is.
    private const double RandomPatience = 1000;
    private const double RandomCommitted = 0.92;

    // Cubes can close most of the estimated share at once and then stall, always "nearly done". Past this many times
    // the least that they promised, they lose the credit of the glue and are expected to need as many times more.
    private const double BrokenPromise = 8;
    private const double ShareForAPromise = 0.1;

    private double _glue;
    private double _overdueAt = double.PositiveInfinity;

    /// <summary>Takes a worker's <see cref="WorkerReport.Glue"/>, as one opinion among the slots'.</summary>
    public void NoteGlue(double glue, int slots)
    {
        if (glue > 0)
            _glue += (glue - _glue) / (_glue == 0 ? 1 : slots);
    }

    public double CubeShare(long wholeTicks, long cubeTicks, CubeProgress progress, int slots)
    {
        double ticksLeft = progress.TicksLeft;
        if (pacing.IsRandomLike)
        {
            bool mayEnd = cubeTicks < 2 * pacing.Slice || ticksLeft <= RandomPatience * (wholeTicks + cubeTicks);
            return mayEnd ? RandomCommitted : Probing;
        }

        if (progress.ClosedShare >= ShareForAPromise)
            _overdueAt = Math.Min(_overdueAt, cubeTicks + Math.Max(cubeTicks, BrokenPromise * ticksLeft));
        bool isOverdue = cubeTicks > _overdueAt;
        if (isOverdue)
            ticksLeft = Math.Max(ticksLeft, BrokenPromise * cubeTicks);

        double scale = slots > 1 ? 1 : LonePatience;
        double age = wholeTicks / Math.Pow(Math.Max(1, slots / 2.0), RepeatedWorkPower);
        double byAge = scale * Math.Pow(age / (SlicesUntilEven * pacing.Slice), AgePower);
        double byGlue = isOverdue ? 0 : scale * Math.Pow(PatiencePerGlue, _glue - EvenGlue);
        double patience = Math.Clamp(Math.Max(byAge, byGlue), LeastPatience, MostPatience);

        // Half of what cubes have had counts against them, in case their estimate keeps falling short.
        double odds = patience * wholeTicks / (ticksLeft + (cubeTicks / 2));
        if (odds >= 1)
            return Committed;
        if (byGlue < PoorCdclPatience)
            return Probing;

        // With little to hope from CDCL, a good estimate is worth having early.
        bool isEstimated = cubeTicks >= Math.Min(SlicesForAnEstimate * pacing.Slice, wholeTicks / 2);
        return isEstimated ? Math.Max(Probing, odds / 2) : Committed;
    }
}
