using SatCluster.Solver.Parallelism.Cubes;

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

    /// <summary>The estimated part of the search space that is closed, from 0 to 1; null before any cube is.</summary>
    public double? ClosedShare { get; internal init; }

    /// <summary>
    /// A rough estimate of the time that all workers would need to close the rest; null before any cube is closed, and
    /// if it is over a thousand years. A model, or a search of the whole formula, may end the job sooner.
    /// </summary>
    public TimeSpan? TimeLeft { get; internal init; }

    /// <summary>The effort so far; see <see cref="SolveResult.Ticks"/>.</summary>
    public long Ticks { get; internal init; }

    /// <summary>What the workers have done so far.</summary>
    public SolveStatistics Statistics { get; internal init; }

    /// <summary>Adds the cubes' figures. The time left goes by the rate of ticks so far.</summary>
    internal SolveProgress With(CubeProgress cubes)
    {
        const double ThousandYears = 1000 * 365.25 * 24 * 3600;
        double secondsLeft = cubes.TicksLeft * Elapsed.TotalSeconds / Math.Max(1, Ticks);
        return this with
        {
            Cubes = cubes.Closed,
            OpenCubes = cubes.Open,
            ClosedShare = cubes.Closed > 0 ? cubes.ClosedShare : null,
            TimeLeft = cubes.Closed > 0 && secondsLeft < ThousandYears ? TimeSpan.FromSeconds(secondsLeft) : null,
        };
    }
}
