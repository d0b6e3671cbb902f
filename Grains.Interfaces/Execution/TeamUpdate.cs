using SatCluster.Solver.Parallelism.Cubes;
using SatCluster.Solver.Parallelism.Hosting;
using SatCluster.Solver.Parallelism.Protocol;
using SatCluster.Solver.Parallelism.Sharing;

namespace SatCluster.Grains.Interfaces.Execution;

/// <summary>
/// From a job's workers on one silo to its coordinator. Reports and units are sent until a reply comes, and their
/// derivations are in the store.
/// </summary>
/// <param name="Silo">Where the workers are.</param>
/// <param name="Team">Is higher than that of the silo's earlier teams.</param>
[GenerateSerializer, Immutable, Alias("satcluster.team-update")]
internal sealed record TeamUpdate([property: Id(1)] SiloAddress Silo, [property: Id(2)] long Team)
{
    [Id(3)] public WorkerReport[] Reports { get; init; } = [];

    [Id(4)] public ClauseBatch[] Units { get; init; } = [];

    /// <summary>How many of the job's units the team has received.</summary>
    [Id(5)] public int UnitsKnown { get; init; }

    /// <summary>The workers that are running.</summary>
    [Id(6)] public int[] Workers { get; init; } = [];

    /// <summary>The workers that ran out of memory or failed, so that the job should not replace them.</summary>
    [Id(7)] public int[] Failed { get; init; } = [];

    /// <summary>Of all its workers, past and present.</summary>
    [Id(8)] public Effort Effort { get; init; }

    /// <summary>For the job's cube log.</summary>
    [Id(9)] public CubeRecord[] Cubes { get; init; } = [];

    /// <summary>
    /// How many of the team's records come before <see cref="Cubes"/>, so that a repeat adds none twice.
    /// </summary>
    [Id(10)] public long CubesBefore { get; init; }
}

/// <summary>The coordinator's reply.</summary>
/// <param name="Leases">The latest of each of the team's workers.</param>
/// <param name="Lost">Its workers that were given up, and must stop.</param>
/// <param name="Units">The next of the job's units.</param>
[GenerateSerializer, Immutable, Alias("satcluster.team-reply")]
internal sealed record TeamReply(
    [property: Id(0)] Lease[] Leases, [property: Id(1)] int[] Lost, [property: Id(2)] ClauseBatch? Units)
{
    /// <summary>How many of the reports were taken. None are while the job's output waits for the store.</summary>
    [Id(3)] public int Taken { get; init; }
}
