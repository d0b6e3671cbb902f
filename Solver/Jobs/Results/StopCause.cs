namespace SatCluster.Solver.Jobs;

/// <summary>What ended a job before it had an answer.</summary>
public enum StopCause
{
    /// <summary>Nothing: the job has an answer.</summary>
    None = 0,

    /// <summary><see cref="SolveOptions.Timeout"/> or <see cref="SolveOptions.MaxTicks"/> ran out.</summary>
    Timeout = 1,

    /// <summary>The caller's token was cancelled.</summary>
    Cancelled = 2,

    /// <summary>The engines needed more than <see cref="SolveOptions.MemoryLimit"/>.</summary>
    MemoryLimit = 3,

    /// <summary>An incomplete engine, such as <see cref="Engine.Slur"/>, could get no further.</summary>
    GaveUp = 4,
}
