using SatCluster.Solver.Jobs;

namespace SatCluster.Grains.Interfaces.Jobs;

/// <summary>How a job stands.</summary>
/// <param name="Result">Null while it is queued or running.</param>
[GenerateSerializer, Immutable, Alias("satcluster.job-reply")]
internal sealed record JobReply([property: Id(0)] SolveResult? Result);
