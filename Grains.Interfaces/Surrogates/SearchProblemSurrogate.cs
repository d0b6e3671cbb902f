using SatCluster.Solver.Engines;
using SatCluster.Solver.Engines.Branching;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Parallelism.GivenCubes;
using SatCluster.Solver.Parallelism.Protocol;

namespace SatCluster.Grains.Interfaces.Surrogates;

[GenerateSerializer, Alias("satcluster.search-problem")]
internal struct SearchProblemSurrogate
{
    [Id(0)] public ClauseSet Clauses;
    [Id(1)] public int[] Assumptions;
    [Id(2)] public long Clock;
    [Id(3)] public int Seed;
    [Id(4)] public int Techniques;
    [Id(5)] public bool ShortIntervals;
    [Id(6)] public long FirstTryTicks;
    [Id(7)] public long SliceTicks;
    [Id(8)] public long CubeTicks;
    [Id(9)] public long LongestLeaseTicks;
    [Id(10)] public int Procedure;
    [Id(11)] public long FirstCubesTicks;
    [Id(12)] public int SplitsPerCube;
    [Id(13)] public int Candidates;
    [Id(14)] public bool IsRandomLike;
    [Id(15)] public string Heuristic;
    [Id(16)] public int[] Listed;
    [Id(17)] public string? External;

    /// <summary>The four fields of each <see cref="GuideNode"/>.</summary>
    [Id(18)] public int[]? Guide;

    [Id(19)] public int Variables;
    [Id(20)] public int[]? Numbers;
    [Id(21)] public int Kind;
    [Id(22)] public int[]? Shown;
}

[RegisterConverter]
internal sealed class SearchProblemConverter : IConverter<SearchProblem, SearchProblemSurrogate>
{
    public SearchProblemSurrogate ConvertToSurrogate(in SearchProblem value) => new()
    {
        Clauses = value.Clauses,
        Assumptions = LiteralCodes.Of(value.Assumptions),
        Clock = value.Clock,
        Seed = value.Engine.Seed,
        Techniques = (int)value.Engine.Techniques,
        ShortIntervals = value.Engine.ShortIntervals,
        FirstTryTicks = value.Pacing.FirstTry,
        SliceTicks = value.Pacing.Slice,
        CubeTicks = value.Pacing.Cube,
        LongestLeaseTicks = value.Pacing.LongestLease,
        FirstCubesTicks = value.Pacing.FirstCubes,
        SplitsPerCube = value.Pacing.SplitsPerCube,
        Candidates = value.Pacing.Candidates,
        IsRandomLike = value.Pacing.IsRandomLike,
        Procedure = (int)value.Procedure,
        Heuristic = value.Plan.Heuristic,
        Listed = value.Plan.Listed,
        External = value.Plan.External,
        Guide = value.Plan.Guide?.Nodes
            .SelectMany(node => (int[])[node.Branch.Code, node.Second, node.Cubes, node.Given]).ToArray(),
        Variables = value.Names.Count,
        Kind = (int)value.Kind,
        Shown = Array.ConvertAll(value.Shown, variable => variable.Index),

        // Only a heuristic and the cube log read the user's numbers.
        Numbers = value.Plan is { Heuristic: SplitHeuristics.Lookahead, Log: null } ? null : value.Names.Numbers,
    };

    public SearchProblem ConvertFromSurrogate(in SearchProblemSurrogate surrogate) => new(
        surrogate.Clauses,
        LiteralCodes.ToLiterals(surrogate.Assumptions),
        surrogate.Clock,
        new EngineOptions
        {
            Seed = surrogate.Seed,
            Techniques = (Techniques)surrogate.Techniques,
            ShortIntervals = surrogate.ShortIntervals,
        },
        new Pacing(
            surrogate.FirstTryTicks,
            surrogate.SliceTicks,
            surrogate.LongestLeaseTicks,
            surrogate.FirstCubesTicks,
            surrogate.CubeTicks,
            surrogate.SplitsPerCube,
            surrogate.Candidates,
            surrogate.IsRandomLike))
    {
        Procedure = (Engine)surrogate.Procedure,
        Kind = (JobKind)surrogate.Kind,
        Shown = Array.ConvertAll(surrogate.Shown ?? [], index => new Variable(index)),
        Names = VariableNames.Of(surrogate.Variables, surrogate.Numbers),
        Plan = new SplitPlan
        {
            Heuristic = surrogate.Heuristic,
            Listed = surrogate.Listed,
            External = surrogate.External,
            Guide = surrogate.Guide is null ? null : new CubeGuide(
                [.. surrogate.Guide.Chunk(4).Select(node => new GuideNode(new(node[0]), node[1], node[2], node[3]))]),
        },
    };
}
