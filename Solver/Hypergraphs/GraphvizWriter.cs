using System.Globalization;
using SatCluster.Solver.Formulas;

namespace SatCluster.Solver.Hypergraphs;

/// <summary>
/// Draws a bihypergraph in the DOT language. A set of two is a line, and any other a point joined to its vertices.
/// Sets of E alone are dashed, and sets of F alone dotted.
/// </summary>
internal static class GraphvizWriter
{
    /// <summary>With no colouring, the vertices are white.</summary>
    public static void Write(TextWriter output, Bihypergraph graph, int[]? colouring)
    {
        output.WriteLine("graph {");
        output.WriteLine("  node [style=filled, fillcolor=white];");
        int colours = colouring is null or [] ? 0 : colouring.Max() + 1;
        for (int vertex = 0; vertex < graph.VertexCount; vertex++)
        {
            string fill = colouring is null ? "" : $", fillcolor=\"{Hue(colouring[vertex], colours)} 0.45 1\"";
            output.WriteLine($"  v{vertex} [label=\"{Escape(graph.NameOf(vertex))}\"{fill}];");
        }

        HashSet<int[]> inE = graph.E.ToHashSet(SetComparer.Instance), inF = graph.F.ToHashSet(SetComparer.Instance);
        int points = 0;
        foreach (int[] set in graph.E.Concat(graph.F.Where(set => !inE.Contains(set))))
        {
            string style = !inF.Contains(set) ? " [style=dashed]" : !inE.Contains(set) ? " [style=dotted]" : "";
            if (set is [var u, var v])
            {
                output.WriteLine($"  v{u} -- v{v}{style};");
                continue;
            }

            output.WriteLine($"  s{++points} [shape=point, fillcolor=black];");
            foreach (int vertex in set)
                output.WriteLine($"  s{points} -- v{vertex}{style};");
        }

        output.WriteLine("}");
    }

    private static string Hue(int colour, int colours) =>
        ((double)colour / colours).ToString("F4", CultureInfo.InvariantCulture);

    /// <summary>In a label, Graphviz expands backslash sequences and HTML entities.</summary>
    private static string Escape(string name) => FormulaException.Printable(name)
        .Replace("\\", "\\\\", StringComparison.Ordinal)
        .Replace("\"", "\\\"", StringComparison.Ordinal)
        .Replace("&", "&amp;", StringComparison.Ordinal);
}
