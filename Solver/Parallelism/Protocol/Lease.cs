using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Parallelism.Workers;

namespace SatCluster.Solver.Parallelism.Protocol;

/// <summary>The coordinator's command to a worker. It replaces every lease with an earlier epoch.</summary>
/// <param name="Worker">Who holds it.</param>
/// <param name="Epoch">Rises with every lease of the job. A report quotes it.</param>
/// <param name="Kind">What to do.</param>
/// <param name="Cube">What to assume after the user's assumptions, from the root down.</param>
/// <param name="Ticks">The effort after which the worker pauses and reports.</param>
internal sealed record Lease(int Worker, long Epoch, LeaseKind Kind, Literal[] Cube, long Ticks)
{
    /// <summary>The most that any worker has reported; see <see cref="ConquerorChoice.Takeovers"/>.</summary>
    public int Takeovers { get; init; }

    /// <summary>What else a kind of job tells its workers. Drivers carry it unread.</summary>
    public byte[]? Payload { get; init; }

    /// <summary>
    /// Whether this repeats a lease because another worker has no cube: the holder pauses once it has one to spare.
    /// </summary>
    public bool IsRecall => Kind == LeaseKind.Cube && Ticks == 0;

    public bool Supersedes(Lease other) => Epoch > other.Epoch || (Epoch == other.Epoch && IsRecall);
}

internal enum LeaseKind
{
    /// <summary>Drop the earlier lease and wait.</summary>
    Idle = 0,

    /// <summary>Search the whole formula, and never split it.</summary>
    Whole = 1,

    /// <summary>Split the cube as far as that pays, and conquer its parts depth first.</summary>
    Cube = 2,
}
