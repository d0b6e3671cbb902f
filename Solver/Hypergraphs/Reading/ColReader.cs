using SatCluster.Solver.Formulas.Input;

namespace SatCluster.Solver.Hypergraphs.Reading;

/// <summary>Reads a DIMACS graph: <c>p edge VERTICES EDGES</c>, then <c>e U V</c> for each edge.</summary>
internal static class ColReader
{
    public static Bihypergraph Read(GraphSource source)
    {
        Scanner scanner = source.Scanner;
        (int vertices, int declared) = ReadHeader(source);
        var edges = new List<int[]>();
        bool hasLoop = false;
        long lastLine = scanner.Line;
        while (scanner.SkipToWord() != Scanner.End)
        {
            lastLine = scanner.Line;
            if (IsAside(scanner))
            {
                scanner.SkipRestOfLine();
                continue;
            }

            if (!scanner.TrySkip("e"u8))
                throw scanner.Error($"expected an edge 'e U V', found {scanner.QuoteWord()}");
            int u = source.ReadVertex(vertices), v = source.ReadVertex(vertices);
            if (u == v && !hasLoop)
                source.Warn($"vertex {u + 1} has an edge to itself, so the graph has no colouring");
            hasLoop |= u == v;
            edges.Add([u, v]);
            if (scanner.SkipBlanks() is var next && !Scanner.EndsLine(next) && !Scanner.IsComment(next))
                throw scanner.Error($"an edge has two vertices, but {scanner.QuoteWord()} follows them");
        }

        scanner.Line = lastLine;
        var graph = Bihypergraph.Of(vertices, edges, edges, names: null, source.Cancellation);

        // Many files list each edge in both directions, and their headers count either lines or edges.
        if (graph.E.Length != declared)
            source.CheckEdgeCount(declared, edges.Count);
        return graph;
    }

    /// <summary>Weights (n), geometry (d, v), a generator's parameters (x) and a claimed solution (s, l).</summary>
    private static bool IsAside(Scanner scanner)
    {
        foreach (byte letter in "ndvxsl"u8)
        {
            if (scanner.TrySkip([letter]))
                return true;
        }

        return false;
    }

    private static (int Vertices, int Edges) ReadHeader(GraphSource source)
    {
        Scanner scanner = source.Scanner;
        if (scanner.SkipToWord() == Scanner.End)
            throw scanner.Error("the file has no header and no edges");

        bool isHeader = scanner.TrySkip("p"u8) && scanner.SkipBlanks() != Scanner.End
            && (scanner.TrySkip("edge"u8) || scanner.TrySkip("edges"u8) || scanner.TrySkip("col"u8));
        if (!isHeader)
            throw scanner.Error($"expected the header 'p edge VERTICES EDGES', found {scanner.QuoteWord()}");

        int vertices = source.CheckVertexCount(source.ReadNumber("the number of vertices"));
        return (vertices, source.ReadNumber("the number of edges"));
    }
}
