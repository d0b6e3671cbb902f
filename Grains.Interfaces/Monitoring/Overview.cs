using SatCluster.Grains.Interfaces.Jobs;

namespace SatCluster.Grains.Interfaces.Monitoring;

/// <summary>Work done per second.</summary>
/// <param name="Jobs">Those that a silo ended, so not the cancelled ones.</param>
/// <param name="Cubes">Those closed.</param>
/// <param name="Conflicts">Those that workers met.</param>
/// <param name="SharedClauses">The units and longer clauses that workers took from each other.</param>
[GenerateSerializer, Immutable, Alias("satcluster.throughput")]
internal readonly record struct Throughput(
    [property: Id(0)] double Jobs,
    [property: Id(1)] double Cubes,
    [property: Id(2)] double Conflicts,
    [property: Id(3)] double SharedClauses);

/// <summary>The means of a cluster, or of one silo, over the <paramref name="Seconds"/> up to a time.</summary>
[GenerateSerializer, Immutable, Alias("satcluster.load-sample")]
internal sealed record LoadSample(
    [property: Id(0)] DateTimeOffset Time, [property: Id(1)] double Seconds, [property: Id(2)] Throughput Rates)
{
    /// <summary>0 for a silo, since the queue is the cluster's.</summary>
    [Id(3)] public double Queued { get; init; }

    [Id(4)] public double Running { get; init; }

    [Id(5)] public double Workers { get; init; }

    [Id(6)] public double BusyWorkers { get; init; }

    /// <summary>The bytes that the silos' processes have resident.</summary>
    [Id(7)] public double UsedMemory { get; init; }
}

/// <summary>A silo's last minute, a sample a second and the oldest first.</summary>
/// <param name="Address">That of its <see cref="SiloView"/>.</param>
/// <param name="Host">Its machine's name.</param>
/// <param name="History">Empty in its first second.</param>
[GenerateSerializer, Immutable, Alias("satcluster.silo-load")]
internal sealed record SiloLoad(
    [property: Id(0)] string Address, [property: Id(1)] string Host, [property: Id(2)] LoadSample[] History);

/// <summary>The cluster at work.</summary>
/// <param name="Cluster">Its counts may be some seconds old if very many jobs are stored.</param>
/// <param name="Silos">In the order of the cluster's.</param>
/// <param name="History">The oldest first. There is no sample for a time at which no silo ran.</param>
[GenerateSerializer, Immutable, Alias("satcluster.overview")]
internal sealed record Overview(
    [property: Id(0)] ClusterView Cluster,
    [property: Id(1)] SiloLoad[] Silos,
    [property: Id(2)] LoadSample[] History);
