using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;

namespace SatCluster.Grains.Interfaces.Jobs;

/// <summary>A job to run. Within a process it is passed as it is, so the formula is never copied.</summary>
[GenerateSerializer, Immutable, Alias("satcluster.job-request")]
internal sealed record JobRequest([property: Id(0)] Formula Formula, [property: Id(1)] SolveOptions Options);
