using SatCluster.Solver.Jobs;

namespace SatCluster.Grains.Interfaces.Surrogates;

[GenerateSerializer, Alias("satcluster.solve-statistics")]
internal struct SolveStatisticsSurrogate
{
    [Id(0)] public long[] Counts;
}

[RegisterConverter]
internal sealed class SolveStatisticsConverter : IConverter<SolveStatistics, SolveStatisticsSurrogate>
{
    /// <summary>The order is stored: add only at the end.</summary>
    public static long[] ToCounts(SolveStatistics value) =>
        [value.Conflicts, value.Decisions, value.Propagations, value.ImportedUnits, value.ImportedClauses];

    public static SolveStatistics FromCounts(long[] counts) => new()
    {
        Conflicts = counts[0],
        Decisions = counts[1],
        Propagations = counts[2],
        ImportedUnits = counts[3],
        ImportedClauses = counts[4],
    };

    public SolveStatisticsSurrogate ConvertToSurrogate(in SolveStatistics value) => new() { Counts = ToCounts(value) };

    public SolveStatistics ConvertFromSurrogate(in SolveStatisticsSurrogate surrogate) => FromCounts(surrogate.Counts);
}
