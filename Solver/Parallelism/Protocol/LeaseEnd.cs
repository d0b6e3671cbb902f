namespace SatCluster.Solver.Parallelism.Protocol;

/// <summary>How a lease ended, for those who watch. One that ended without a report has no figures.</summary>
internal readonly record struct LeaseEnd(Lease Lease, LeaseOutcome Outcome, long Ticks = 0, long Cubes = 0)
{
    public static LeaseEnd By(Lease lease, WorkerReport report) => new(
        lease,
        report.Answer is null ? LeaseOutcome.Paused
            : report.Answer.Model is null ? LeaseOutcome.Refuted
            : LeaseOutcome.Satisfied,
        report.Ticks,
        report.Cubes);
}

internal enum LeaseOutcome
{
    Paused = 0,
    Refuted = 1,
    Satisfied = 2,

    /// <summary>Another worker's refutation closed its cube.</summary>
    Revoked = 3,

    /// <summary>Its worker left.</summary>
    Lost = 4,
}
