using SatCluster.Solver.Splitting.Heuristics;

namespace SatCluster.Solver.Engines.Branching;

/// <summary>The heuristics by name.</summary>
internal static class SplitHeuristics
{
    /// <summary>The default. It is no <see cref="ISplitHeuristic"/>, as it also simplifies and refutes.</summary>
    public const string Lookahead = "lookahead";

    public const string List = "list";
    public const string None = "none";

    public static string[] BuiltIn { get; } =
        [Lookahead, "propagation", "activity", "jeroslow-wang", "moms", "horn", "random", List, None];

    /// <summary>For a user who has named none.</summary>
    public static string ImpliedBy(IReadOnlyList<int> listed) => listed.Count > 0 ? List : Lookahead;

    /// <summary>Makes one instance for each worker; null for lookahead, and for a name that is not built in.</summary>
    public static Func<ISplitHeuristic>? Named(string name, int[] listed) => name switch
    {
        "propagation" => () => new PropagationCount(),
        "activity" => () => new HighestActivity(),
        "jeroslow-wang" => () => new JeroslowWang(),
        "moms" => () => new Moms(),
        "horn" => () => new TowardsLinear(),
        "random" => () => new RandomChoice(),
        List or None => () => new VariableList(listed),
        _ => null,
    };
}
