using SatCluster.Solver.Jobs;
using SatCluster.Solver.Parallelism.Hosting;

namespace SatCluster.Grains.Interfaces.Surrogates;

[GenerateSerializer, Alias("satcluster.effort")]
internal struct EffortSurrogate
{
    [Id(0)] public long Ticks;
    [Id(1)] public long Conflicts;
    [Id(2)] public long Decisions;
    [Id(3)] public long Propagations;
    [Id(4)] public long ImportedUnits;
    [Id(5)] public long ImportedClauses;
}

[RegisterConverter]
internal sealed class EffortConverter : IConverter<Effort, EffortSurrogate>
{
    public EffortSurrogate ConvertToSurrogate(in Effort value) => new()
    {
        Ticks = value.Ticks,
        Conflicts = value.Statistics.Conflicts,
        Decisions = value.Statistics.Decisions,
        Propagations = value.Statistics.Propagations,
        ImportedUnits = value.Statistics.ImportedUnits,
        ImportedClauses = value.Statistics.ImportedClauses,
    };

    public Effort ConvertFromSurrogate(in EffortSurrogate surrogate) => new(
        surrogate.Ticks,
        new SolveStatistics
        {
            Conflicts = surrogate.Conflicts,
            Decisions = surrogate.Decisions,
            Propagations = surrogate.Propagations,
            ImportedUnits = surrogate.ImportedUnits,
            ImportedClauses = surrogate.ImportedClauses,
        });
}
