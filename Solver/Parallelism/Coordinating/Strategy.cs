namespace SatCluster.Solver.Jobs;

/// <summary>How a job's workers share the search.</summary>
public enum Strategy
{
    /// <summary>
    /// One worker tries the whole formula briefly; then workers move between it and the cubes by measured progress.
    /// </summary>
    Auto = 0,

    /// <summary>Splits whatever preprocessing leaves, with no first try on the whole formula.</summary>
    Cubes = 1,

    /// <summary>Never splits: differently tuned workers search the whole formula and share what they learn.</summary>
    Portfolio = 2,
}
