using SatCluster.Silo.Rows;
using SatCluster.Solver.Jobs;
using SatCluster.Workbench.Experiments.Running;

namespace SatCluster.Workbench.Experiments.Results;

/// <summary>A run of the plan with its outcome.</summary>
/// <param name="Run">What was asked for, under the names that the plan gives it now.</param>
/// <param name="Record">What came of it.</param>
/// <param name="IsWrong">Whether it answered unsatisfiable where another run has a checked model.</param>
internal sealed record FinishedRun(PlannedRun Run, RunRecord Record, bool IsWrong)
{
    public bool IsSolved => Record.Status is RowStatus.Sat or RowStatus.Unsat && !IsWrong;

    /// <summary>Whether the wall clock stopped a simulated run, whose cost should not depend on the machine.</summary>
    public bool IsCutShort =>
        Run.Variant.Configuration.IsSimulated && Record.Reason == SolveResult.Stopped(StopCause.Timeout).Reason;

    /// <summary>Never 0, because costs are divided and drawn on logarithmic axes.</summary>
    public double Cost => Run.Variant.Configuration.IsSimulated
        ? Math.Max(1, Record.Makespan ?? 0)
        : Math.Max(1e-6, Record.Seconds);
}
