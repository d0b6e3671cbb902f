using SatCluster.Solver.Formulas.Input;

namespace SatCluster.Solver.Hypergraphs.Reading;

/// <summary>
/// Reads a METIS graph: <c>VERTICES EDGES [FORMAT [WEIGHTS]]</c>, then a line with the neighbours of each vertex, which
/// is empty if it has none. The format's three digits announce a vertex's size, its weights, and each edge's weight.
/// </summary>
internal static class MetisReader
{
    private const string Hint = "if this is no METIS graph, give its --format";

    public static Bihypergraph Read(GraphSource source)
    {
        Scanner scanner = source.Scanner;
        source.SkipToLine();
        int vertices = source.CheckVertexCount(source.ReadNumber("the header 'VERTICES EDGES'"));
        int declared = source.ReadNumber("the number of edges");
        int format = source.HasWord() ? source.ReadNumber("the format") : 0;
        int weights = source.HasWord() ? source.ReadNumber("the number of weights") : format / 10 % 10;
        if (format is not (0 or 1 or 10 or 11 or 100 or 101 or 110 or 111) || source.HasWord())
            throw scanner.Error($"the header is not 'VERTICES EDGES [FORMAT [WEIGHTS]]'; {Hint}");

        var edges = new EdgeSet(source);
        for (int vertex = 0; vertex < vertices && SkipToNextLine(scanner); vertex++)
        {
            for (long skipped = 0; skipped < (long)(format / 100) + weights; skipped++)
                source.ReadNumber("the vertex's size or weight");
            while (source.HasWord())
            {
                edges.Add(vertex, source.ReadVertex(vertices));
                if (format % 10 == 1)
                    source.ReadNumber("the edge's weight");
            }
        }

        if (source.SkipToLine())
            throw scanner.Error($"there are more lines than the {vertices} vertices of the header; {Hint}");

        // An empty line too many or too few gives every later vertex the neighbours of another, which shows here.
        Bihypergraph graph = edges.Numbered(vertices);
        return edges.Count == 2L * declared && graph.E.Length == declared
            ? graph
            : throw scanner.Error($"the lines do not list the header's {declared} edges from both ends; {Hint}");
    }

    /// <summary>Moves to the next line that is no comment, even if it is empty.</summary>
    private static bool SkipToNextLine(Scanner scanner)
    {
        do
        {
            scanner.SkipRestOfLine();
            if (!scanner.TrySkipLineEnd())
                return false;
        }
        while (scanner.SkipBlanks() == '%');
        return true;
    }
}
