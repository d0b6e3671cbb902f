using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Input;

namespace SatCluster.Solver.Hypergraphs;

/// <summary>Writes vertices and sets as the text format has them, safe for a terminal.</summary>
internal static class SetText
{
    public static bool EndsName(char symbol) =>
        char.IsWhiteSpace(symbol) || symbol is ',' or ';' or '{' or '}' or '"' or '\uFEFF' or (char)Scanner.ControlZ;

    /// <summary>A name, in quotes if it would not read as one word otherwise.</summary>
    public static string Of(Bihypergraph graph, int vertex)
    {
        string name = FormulaException.Printable(graph.NameOf(vertex));
        return name.Length == 0 || name.Any(symbol => EndsName(symbol) || symbol is ':' or '#' or '%')
            ? $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : name;
    }

    public static string Of(Bihypergraph graph, int[] set) =>
        $"{{{string.Join(',', set.Select(vertex => Of(graph, vertex)))}}}";

    /// <summary>A dash stands for a family with no sets.</summary>
    public static string Of(Bihypergraph graph, int[][] family) =>
        family.Length == 0 ? "-" : string.Join(' ', family.Select(set => Of(graph, set)));
}
