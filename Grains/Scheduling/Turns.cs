using SatCluster.Grains.Interfaces.Scheduling;
using SatCluster.Grains.Storage;

namespace SatCluster.Grains.Scheduling;

/// <summary>
/// When a running job must give up its own thread, or bear a guest beside it. A guest is a job that starts at once on a
/// thread beyond the silo's number. Most are small, and end before anyone has had to checkpoint for them.
/// </summary>
internal sealed class Turns(Bids bids, Func<string, double> usage)
{
    // A guest's share has had at most this part of what its host's has, which bounds the time with a thread too many.
    private const double GuestsPart = 0.25;

    // A turn grows with the jobs' age and size, so that changing costs little of it.
    private const double TurnsPerAge = 10;
    private const double LiteralsPerSecond = 200_000;
    private const double ShortestTurn = 3;
    private const double LongestTurn = 300;

    // A job younger than this may well end before a suspension or a guest would pay.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(0.5);
    private static readonly TimeSpan GuestsStay = TimeSpan.FromSeconds(1);

    public bool MustYield(Tenant tenant, Bid waiting)
    {
        (StoredJob job, RunReport run) = (tenant.Job, tenant.Run);
        int rank = Shares.Compare(waiting.Job, job);
        if (rank != 0)
            return rank > 0 && run.Age >= Grace && (waiting.Tenant is null || CanGoOn(tenant));

        return CanGoOn(tenant) && Shares.Rivals(job, waiting.Job) is var (own, other) && Lead(own, other) switch
        {
            >= 2 => run.Age >= GuestsStay,
            1 => run.Age >= TurnOf(tenant, waiting.Job) && usage(own) > usage(other) + Usage.Margin,
            _ => false,
        };
    }

    /// <summary>
    /// A job that has already run long is a guest only of one that could not go on after a suspension.
    /// </summary>
    public bool MustHost(Tenant tenant, StoredJob waiting) =>
        Shares.Compare(waiting, tenant.Job) == 0 && !tenant.Job.Formula.IsLent
        && Shares.Rivals(tenant.Job, waiting) is var (own, other)
        && Lead(own, other) > 0 && usage(other) <= GuestsPart * usage(own)
        && (waiting.Progress.Ticks == 0 || !tenant.Run.IsResumable)
        && tenant.Run.Age >= (waiting.Progress.Ticks == 0 && own != tenant.Job.Id ? Grace : TurnOf(tenant, waiting));

    /// <summary>Whether a helper of the first job would lose its thread to the second, which is queued.</summary>
    public bool HelperYields(StoredJob helped, StoredJob waiting) =>
        Shares.Compare(waiting, helped) is not 0 and var rank
            ? rank > 0
            : Shares.Rivals(helped, waiting) is not var (own, other) || Lead(own, other) >= 2;

    /// <summary>Who makes room, once a guest has turned out to be no small job.</summary>
    public Tenant? Surplus(Tenant[] working) =>
        working.All(tenant => tenant.Run.Age >= GuestsStay) ? Richest(working.Where(CanGoOn)) : null;

    /// <summary>The one with the least claim to its thread. Of one batch's jobs, that is the youngest.</summary>
    public Tenant? Richest(IEnumerable<Tenant> tenants) => tenants.MaxBy(tenant => (
        -(long)tenant.Job.Precedence,
        WealthOf(Shares.UserOf(tenant.Job)),
        -(long)tenant.Job.Priority,
        WealthOf(Shares.BatchOf(tenant.Job)),
        usage(tenant.Job.Id),
        tenant.Job.Sequence));

    /// <summary>A silo that is lent its formulas serves one caller, who gains nothing by turns.</summary>
    private static bool CanGoOn(Tenant tenant) =>
        tenant.Run.IsResumable && !tenant.Job.Formula.IsLent && !Strikes.MustRunAlone(tenant.Job.Strikes);

    /// <summary>It is the same from either side, or the older job would get the larger part.</summary>
    private static TimeSpan TurnOf(Tenant tenant, StoredJob waiting) => TimeSpan.FromSeconds(
        Math.Clamp(
            Math.Min(tenant.Run.Progress.Seconds, waiting.Progress.Seconds) / TurnsPerAge, ShortestTurn, LongestTurn)
        + (Math.Max(tenant.Job.Formula.Literals, waiting.Formula.Literals) / LiteralsPerSecond));

    private int Lead(string own, string other) => bids.ThreadsOf(own) - bids.ThreadsOf(other);

    private (int, double) WealthOf(string share) => (bids.ThreadsOf(share), usage(share));
}
