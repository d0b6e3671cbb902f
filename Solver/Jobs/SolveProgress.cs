namespace SatCluster.Solver.Jobs;

/// <summary>Where a running job stands.</summary>
public sealed record SolveProgress
{
    internal SolveProgress()
    {
    }

    /// <summary>The stage that the job has reached.</summary>
    public SolvePhase Phase { get; internal init; }

    /// <summary>The wall time that the job has run.</summary>
    public TimeSpan Elapsed { get; internal init; }

    /// <summary>The number of cubes closed.</summary>
    public long Cubes { get; internal init; }

    /// <summary>The number of cubes that are waiting or being solved.</summary>
    public long OpenCubes { get; internal init; }

    /// <summary>The effort so far; see <see cref="SolveResult.Ticks"/>.</summary>
    public long Ticks { get; internal init; }

    /// <summary>What the workers have done so far.</summary>
    public SolveStatistics Statistics { get; internal init; }
}
