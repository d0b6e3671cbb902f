using SatCluster.Solver.Engines.Branching;
using SatCluster.Solver.External;
using SatCluster.Solver.Parallelism.Cubes;
using SatCluster.Solver.Parallelism.GivenCubes;
using SatCluster.Solver.Splitting.Heuristics;

namespace SatCluster.Solver.Parallelism.Protocol;

/// <summary>What the user has asked of the splitting. Names are looked up by each worker, on its own machine.</summary>
internal sealed record SplitPlan
{
    public static SplitPlan Default { get; } = new();

    public string Heuristic { get; init; } = SplitHeuristics.Lookahead;

    /// <summary>For the heuristic <c>list</c>, literals as the input has them.</summary>
    public int[] Listed { get; init; } = [];

    /// <summary>The solver that conquers in place of CDCL.</summary>
    public string? External { get; init; }

    /// <summary>The top of the tree, if the user gave cubes.</summary>
    public CubeGuide? Guide { get; init; }

    /// <summary>A library caller's own heuristic. It stays in this process.</summary>
    public Func<ISplitHeuristic>? Factory { get; init; }

    /// <summary>Told of each cube, on its worker's thread. It stays in this process.</summary>
    public Action<CubeRecord>? Log { get; init; }

    /// <summary>Null for lookahead.</summary>
    /// <exception cref="PluginException">The name is neither built in nor registered.</exception>
    public Func<ISplitHeuristic>? FindHeuristic() => Factory ?? (Heuristic == SplitHeuristics.Lookahead
        ? null
        : SplitHeuristics.Named(Heuristic, Listed) ?? Plugins.HeuristicNamed(Heuristic));
}
