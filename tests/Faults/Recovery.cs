namespace SatCluster.Faults;

/// <summary>
/// What one fault cost. Times count from the fault, or from the restart where nothing could work before.
/// </summary>
/// <param name="Fault">What struck.</param>
/// <param name="Stall">The longest time in which the running job showed no progress.</param>
/// <param name="NewJob">From the submission of a small job, just after the fault, to its result.</param>
/// <param name="Setback">The work on the running job that had been reported, and was lost.</param>
internal sealed record Recovery(Fault Fault, TimeSpan Stall, TimeSpan NewJob, TimeSpan Setback)
{
    public static readonly TimeSpan SetbackLimit = TimeSpan.FromSeconds(10);

    public bool IsLate => Stall > Limit || NewJob > Limit || Setback > SetbackLimit;

    private TimeSpan Limit => TimeSpan.FromSeconds(Fault == Fault.Blackout ? 60 : 10);

    public override string ToString() =>
        $"{Fault,-11} stall {Stall.TotalSeconds,4:F1} s, new job {NewJob.TotalSeconds,4:F1} s, "
        + $"setback {Setback.TotalSeconds,4:F1} s{(IsLate ? "  LATE" : "")}";
}
