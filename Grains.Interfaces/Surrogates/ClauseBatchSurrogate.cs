using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Parallelism.Sharing;

namespace SatCluster.Grains.Interfaces.Surrogates;

[GenerateSerializer, Alias("satcluster.clause-batch")]
internal struct ClauseBatchSurrogate
{
    [Id(0)] public int Source;
    [Id(1)] public long Clock;
    [Id(2)] public ClauseSet Clauses;
    [Id(3)] public byte[] Glues;
}

[RegisterConverter]
internal sealed class ClauseBatchConverter : IConverter<ClauseBatch, ClauseBatchSurrogate>
{
    public ClauseBatchSurrogate ConvertToSurrogate(in ClauseBatch value) =>
        new() { Source = value.Source, Clock = value.Clock, Clauses = value.Clauses, Glues = value.Glues };

    public ClauseBatch ConvertFromSurrogate(in ClauseBatchSurrogate surrogate) =>
        new(surrogate.Source, surrogate.Clock, surrogate.Clauses, surrogate.Glues);
}
