using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;

namespace SatCluster.Grains.Interfaces.Surrogates;

[GenerateSerializer, Alias("satcluster.solve-result")]
internal struct SolveResultSurrogate
{
    [Id(0)] public int Verdict;
    [Id(1)] public int ModelVariables;
    [Id(2)] public int[]? TrueVariables;
    [Id(3)] public int[] FailedAssumptions;
    [Id(4)] public string? Method;
    [Id(5)] public int StopCause;
    [Id(6)] public string? Reason;
    [Id(7)] public long Cubes;
    [Id(8)] public long Ticks;
    [Id(9)] public TimeSpan Elapsed;
    [Id(10)] public long Conflicts;
    [Id(11)] public long Decisions;
    [Id(12)] public long Propagations;
    [Id(13)] public long ImportedUnits;
    [Id(14)] public long ImportedClauses;
    [Id(15)] public double? ClosedShare;
    [Id(16)] public TimeSpan? TimeLeft;
    [Id(17)] public string? Rules;
    [Id(18)] public long? Makespan;
    [Id(19)] public string? Count;
    [Id(20)] public string? Warning;
}

[RegisterConverter]
internal sealed class SolveResultConverter : IConverter<SolveResult, SolveResultSurrogate>
{
    public SolveResultSurrogate ConvertToSurrogate(in SolveResult value) => new()
    {
        Verdict = (int)value.Verdict,
        ModelVariables = value.Model?.VariableCount ?? 0,
        TrueVariables = value.Model?.TrueVariables,
        FailedAssumptions = [.. value.FailedAssumptions],
        Method = value.Method,
        StopCause = (int)value.StopCause,
        Reason = value.Reason,
        Cubes = value.Cubes,
        ClosedShare = value.ClosedShare,
        TimeLeft = value.TimeLeft,
        Ticks = value.Ticks,
        Makespan = value.Makespan,
        Count = value.Count,
        Warning = value.Warning,
        Elapsed = value.Elapsed,
        Conflicts = value.Statistics.Conflicts,
        Decisions = value.Statistics.Decisions,
        Propagations = value.Statistics.Propagations,
        ImportedUnits = value.Statistics.ImportedUnits,
        ImportedClauses = value.Statistics.ImportedClauses,
        Rules = RuleCount.Format(value.Rules),
    };

    public SolveResult ConvertFromSurrogate(in SolveResultSurrogate surrogate) => new()
    {
        Verdict = (Verdict)surrogate.Verdict,
        Model = surrogate.TrueVariables is null ? null : new Model(surrogate.ModelVariables, surrogate.TrueVariables),
        FailedAssumptions = surrogate.FailedAssumptions,
        Method = surrogate.Method,
        StopCause = (StopCause)surrogate.StopCause,
        Reason = surrogate.Reason,
        Cubes = surrogate.Cubes,
        ClosedShare = surrogate.ClosedShare,
        TimeLeft = surrogate.TimeLeft,
        Ticks = surrogate.Ticks,
        Makespan = surrogate.Makespan,
        Count = surrogate.Count,
        Warning = surrogate.Warning,
        Elapsed = surrogate.Elapsed,
        Rules = RuleCount.Parse(surrogate.Rules),
        Statistics = new SolveStatistics
        {
            Conflicts = surrogate.Conflicts,
            Decisions = surrogate.Decisions,
            Propagations = surrogate.Propagations,
            ImportedUnits = surrogate.ImportedUnits,
            ImportedClauses = surrogate.ImportedClauses,
        },
    };
}
