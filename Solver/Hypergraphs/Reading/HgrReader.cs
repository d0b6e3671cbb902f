using SatCluster.Solver.Formulas.Input;

namespace SatCluster.Solver.Hypergraphs.Reading;

/// <summary>
/// Reads an hMETIS hypergraph: <c>EDGES VERTICES [FORMAT]</c>, then a line of vertices for each edge. Format 1 starts
/// each such line with a weight, 10 ends the file with a weight for each vertex, and 11 does both.
/// </summary>
internal static class HgrReader
{
    public static Bihypergraph Read(GraphSource source)
    {
        Scanner scanner = source.Scanner;
        if (!source.SkipToLine())
            throw scanner.Error("the file has no header and no edges");

        int declared = source.ReadNumber("the header 'EDGES VERTICES'");
        int vertices = source.CheckVertexCount(source.ReadNumber("the number of vertices"));
        int format = source.HasWord() ? source.ReadNumber("the format 1, 10 or 11") : 0;
        if (format is not (0 or 1 or 10 or 11) || source.HasWord())
            throw scanner.Error("the header is not 'EDGES VERTICES', with or without the format 1, 10 or 11");

        var edges = new List<int[]>();
        var edge = new List<int>();
        while ((format < 10 || edges.Count < declared) && source.SkipToLine())
        {
            if (format % 10 == 1)
                source.ReadNumber("the edge's weight");
            do
            {
                edge.Add(source.ReadVertex(vertices));
            }
            while (source.HasWord());
            edges.Add([.. edge]);
            edge.Clear();
        }

        source.CheckEdgeCount(declared, edges.Count);
        if (format >= 10)
            SkipVertexWeights(source, vertices);
        return Bihypergraph.Of(vertices, edges, edges, names: null, source.Cancellation);
    }

    /// <summary>The weights are counted, since with an edge missing the first would be taken for one.</summary>
    private static void SkipVertexWeights(GraphSource source, int vertices)
    {
        int weights = 0;
        for (; source.SkipToLine(); weights++)
            source.ReadNumber("a vertex's weight");
        if (weights != vertices)
            throw source.Scanner.Error($"expected {vertices} weights of vertices after the edges, found {weights}");
    }
}
