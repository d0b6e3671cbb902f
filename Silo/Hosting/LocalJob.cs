using SatCluster.Solver.Jobs;

namespace SatCluster.Silo.Hosting;

/// <summary>What a job of the silo's own process may have besides its options.</summary>
internal sealed record LocalJob
{
    /// <summary>
    /// With a <see cref="Key"/>: where its work is kept from one process to the next, until it is answered.
    /// </summary>
    public string? DataFolder { get; init; }

    /// <summary>Hexadecimal digits that name the content, and the options other than the limits.</summary>
    public string? Key { get; init; }

    public IProgress<SolveProgress>? Progress { get; init; }
}
