namespace SatCluster.Solver.Hypergraphs.Rules;

internal enum SetRule
{
    Start,
    UnitPrune,
    PureLiteral,
    Superset,
    Splitting,

    /// <summary>The second case of a split is the dual of the first, which failed.</summary>
    Duality,
}

/// <summary>One line of a derivation.</summary>
/// <param name="Rule">What was applied.</param>
/// <param name="Depth">The number of splits above it, its own included.</param>
/// <param name="Vertices">The vertices that it placed.</param>
/// <param name="IntoX">Whether they went into X or out of it.</param>
/// <param name="Result">What is left to decide.</param>
internal sealed record RuleStep(SetRule Rule, int Depth, int[] Vertices, bool IntoX, Families Result)
{
    private const int DeepestIndent = 20;

    /// <summary>The step in words, with E and F written as <c>E || F</c>.</summary>
    public string Describe(Bihypergraph graph)
    {
        string placed = $"{string.Join(' ', Vertices.Select(v => SetText.Of(graph, v)))} {(IntoX ? "in" : "not in")} X";
        string action = Rule switch
        {
            SetRule.Start => "start",
            SetRule.UnitPrune => $"UPR, {placed}",
            SetRule.PureLiteral => $"PLR, {placed}",
            SetRule.Superset => "SUP",
            SetRule.Splitting => $"SPL case {(IntoX ? 1 : 2)}, {placed}",
            _ => $"SPL case 2, {placed}",
        };
        string ending = Rule == SetRule.Duality ? "  fails by duality with case 1"
            : Result.HasEmptySet ? "  fails on the empty set"
            : Result is { E: [], F: [] } ? "  holds"
            : "";
        int indent = Rule is SetRule.Splitting or SetRule.Duality ? Depth - 1 : Depth;
        return $"{new string(' ', 2 * Math.Min(indent, DeepestIndent))}{action}: " +
            $"{SetText.Of(graph, Result.E)} || {SetText.Of(graph, Result.F)}{ending}";
    }
}
