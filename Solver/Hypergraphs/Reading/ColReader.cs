using SatCluster.Solver.Formulas.Input;

namespace SatCluster.Solver.Hypergraphs.Reading;

/// <summary>
/// Reads a DIMACS graph: <c>p PROBLEM VERTICES EDGES</c>, then <c>e U V</c> for each edge or <c>a U V WEIGHTS</c> for
/// each arc. The PACE challenges leave out the letter, and rudy the header's words as well.
/// </summary>
internal static class ColReader
{
    private enum EdgeLine
    {
        Edge,
        Arc,
        Bare,
    }

    public static Bihypergraph Read(GraphSource source)
    {
        Scanner scanner = source.Scanner;
        if (scanner.SkipToWord() == Scanner.End)
            throw scanner.Error("the file has no header and no edges");

        EdgeLine? form = !source.TrySkip("p") ? null
            : source.TrySkip("edge", "edges", "col") ? EdgeLine.Edge
            : source.TrySkip("sp", "max", "min", "asn") ? EdgeLine.Arc
            : source.TrySkip("tw", "td", "tdp", "tww", "ds", "cep") ? EdgeLine.Bare
            : null;
        return ReadFromCounts(source, form
            ?? throw scanner.Error($"expected the header 'p edge VERTICES EDGES', found {scanner.QuoteWord()}"));
    }

    public static Bihypergraph ReadRudy(GraphSource source) => source.SkipToLine()
        ? ReadFromCounts(source, EdgeLine.Bare)
        : throw source.Scanner.Error("the file has no header and no edges");

    private static Bihypergraph ReadFromCounts(GraphSource source, EdgeLine form)
    {
        Scanner scanner = source.Scanner;
        int vertices = source.CheckVertexCount(source.ReadNumber("the number of vertices"));
        int declared = source.ReadNumber("the number of edges");
        var edges = new EdgeSet(source);
        long lastLine = scanner.Line;
        while (source.SkipToLine())
        {
            lastLine = scanner.Line;
            if (form != EdgeLine.Bare && !source.TrySkip(form == EdgeLine.Arc ? "a" : "e"))
            {
                // Weights (n), geometry (d, v), a generator's parameters (x) and a claimed solution (s, l).
                if (!source.TrySkip("n", "d", "v", "x", "s", "l"))
                {
                    string wanted = form == EdgeLine.Arc ? "an arc 'a U V'" : "an edge 'e U V'";
                    throw scanner.Error($"expected {wanted}, found {scanner.QuoteWord()}");
                }
            }
            else
            {
                edges.Add(source.ReadVertex(vertices), source.ReadVertex(vertices));
                if (form == EdgeLine.Edge && source.HasWord() && !Scanner.IsComment(scanner.SkipBlanks()))
                    throw scanner.Error($"an edge has two vertices, but {scanner.QuoteWord()} follows them");
            }

            scanner.SkipRestOfLine();
        }

        scanner.Line = lastLine;
        Bihypergraph graph = edges.Numbered(vertices);

        // Many files list each edge in both directions, and their headers count either lines or edges.
        if (graph.E.Length != declared)
            source.CheckEdgeCount(declared, edges.Count);
        return graph;
    }
}
