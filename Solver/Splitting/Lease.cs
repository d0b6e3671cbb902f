using SatCluster.Solver.Formulas;

namespace SatCluster.Solver.Splitting;

/// <summary>The coordinator's command to a worker. It replaces every lease with an earlier epoch.</summary>
/// <param name="Worker">Who holds it.</param>
/// <param name="Epoch">Rises with every lease of the job. A report quotes it.</param>
/// <param name="Kind">What to do.</param>
/// <param name="Cube">What to assume after the user's assumptions, from the root down.</param>
internal sealed record Lease(int Worker, long Epoch, LeaseKind Kind, Literal[] Cube);

internal enum LeaseKind
{
    /// <summary>Drop the earlier lease and wait.</summary>
    Idle = 0,

    /// <summary>Search the whole formula, and never split it.</summary>
    Whole = 1,

    /// <summary>Search the cube, and split it if it overruns its budget.</summary>
    Conquer = 2,

    /// <summary>Split the cube at once, unless lookahead finds it about to fail.</summary>
    Split = 3,
}
