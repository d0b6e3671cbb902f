using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Solver.Parallelism.Hosting;
using SatCluster.Solver.Parallelism.Protocol;
using SatCluster.Solver.Parallelism.Sharing;

namespace SatCluster.Grains.Interfaces.Nodes;

/// <summary>
/// From a job's workers on one silo to its coordinator. Reports and units are sent until a reply comes, and their
/// derivations are in the store.
/// </summary>
/// <param name="Claim">The job's run.</param>
/// <param name="Silo">Where the workers are.</param>
/// <param name="Outpost">Is higher than that of the silo's earlier outposts.</param>
[GenerateSerializer, Immutable, Alias("satcluster.outpost-update")]
internal sealed record OutpostUpdate(
    [property: Id(0)] Claim Claim, [property: Id(1)] SiloAddress Silo, [property: Id(2)] long Outpost)
{
    [Id(3)] public WorkerReport[] Reports { get; init; } = [];

    [Id(4)] public ClauseBatch[] Units { get; init; } = [];

    /// <summary>How many of the job's units the outpost has received.</summary>
    [Id(5)] public int UnitsKnown { get; init; }

    /// <summary>The workers that are running.</summary>
    [Id(6)] public int[] Workers { get; init; } = [];

    /// <summary>The workers that ran out of memory or failed, so that the job should not replace them.</summary>
    [Id(7)] public int[] Failed { get; init; } = [];

    /// <summary>Of all its workers, past and present.</summary>
    [Id(8)] public Effort Effort { get; init; }
}

/// <summary>The coordinator's reply.</summary>
/// <param name="Leases">The latest of each of the outpost's workers.</param>
/// <param name="Lost">Its workers that were given up, and must stop.</param>
/// <param name="Units">The next of the job's units.</param>
[GenerateSerializer, Immutable, Alias("satcluster.outpost-reply")]
internal sealed record OutpostReply(
    [property: Id(0)] Lease[] Leases, [property: Id(1)] int[] Lost, [property: Id(2)] ClauseBatch? Units);
