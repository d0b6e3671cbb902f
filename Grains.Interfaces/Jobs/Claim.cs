namespace SatCluster.Grains.Interfaces.Jobs;

/// <summary>One run of a job. Each claim has a higher epoch, which fences off the writes of all earlier runs.</summary>
[GenerateSerializer, Immutable, Alias("satcluster.claim")]
internal readonly record struct Claim([property: Id(0)] string Job, [property: Id(1)] long Epoch);
