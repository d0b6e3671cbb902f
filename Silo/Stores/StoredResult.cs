namespace SatCluster.Silo.Stores;

/// <summary>A decided formula, as the store keeps it.</summary>
/// <param name="Id">Names the content together with the solving options.</param>
/// <param name="TrueVariables">The variables that the model makes true, or null if there is no model.</param>
/// <param name="Verified">Whether a proof of the answer was checked.</param>
/// <param name="Seconds">The time that it took to read and solve.</param>
/// <param name="Method">What decided it.</param>
/// <param name="Cubes">The number of cubes closed.</param>
/// <param name="Ticks">The effort spent.</param>
/// <param name="Version">The product version that solved it.</param>
internal sealed record StoredResult(
    string Id,
    int[]? TrueVariables,
    bool Verified,
    double Seconds,
    string Method,
    long Cubes,
    long Ticks,
    string Version)
{
    /// <summary>How often a paper's procedure used each of its rules, as JSON; null for other engines.</summary>
    public string? Rules { get; init; }
}
