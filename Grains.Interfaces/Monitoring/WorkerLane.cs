namespace SatCluster.Grains.Interfaces.Monitoring;

/// <summary>One start of a worker, on a job's timeline.</summary>
/// <param name="Number">Counts the job's workers from 0, over all its runs.</param>
/// <param name="Silo">The address of its silo.</param>
/// <param name="Stints">In order, and without gaps from its joining until it left or until now.</param>
[GenerateSerializer, Immutable, Alias("satcluster.worker-lane")]
internal sealed record WorkerLane(
    [property: Id(0)] int Number, [property: Id(1)] string Silo, [property: Id(2)] Stint[] Stints);

/// <summary>A stretch of a worker's time. Short neighbours are merged as the job goes on.</summary>
/// <param name="Start">On the job's clock.</param>
/// <param name="End">Likewise.</param>
/// <param name="OnWhole">The seconds of it spent on the whole formula.</param>
/// <param name="OnCubes">The seconds of it spent on cubes. For the rest the worker was idle.</param>
/// <param name="Cubes">How many it closed.</param>
[GenerateSerializer, Immutable, Alias("satcluster.stint")]
internal readonly record struct Stint(
    [property: Id(0)] double Start,
    [property: Id(1)] double End,
    [property: Id(2)] double OnWhole,
    [property: Id(3)] double OnCubes,
    [property: Id(4)] long Cubes);
