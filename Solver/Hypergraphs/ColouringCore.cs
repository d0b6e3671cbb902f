namespace SatCluster.Solver.Hypergraphs;

/// <summary>
/// The part of a colouring problem that needs a search. An edge rules out at most one colour for a vertex, so a vertex
/// in fewer edges than there are colours can be set aside with them, and coloured last. Often nothing is left.
/// </summary>
internal sealed class ColouringCore
{
    // Each vertex with the edges that went with it, the last to go on top.
    private readonly Stack<(int Vertex, int[][] Edges)> _aside = new();

    public ColouringCore(ColouringProblem whole, CancellationToken cancellation)
    {
        Bihypergraph graph = whole.Graph;
        if (!graph.IsPlain || whole.HasDefect || Array.Exists(graph.E, edge => edge.Length < 2))
        {
            Problem = whole;
            return;
        }

        int[][] left = Peel(graph, whole.Colours, cancellation);
        Problem = new ColouringProblem(graph with { E = left, F = left }, whole.Colours);
    }

    /// <summary>Has the same vertices, and a colouring exactly if the whole has one.</summary>
    public ColouringProblem Problem { get; }

    /// <summary>Turns a colouring of the core into one of the whole, in place.</summary>
    public int[] Extend(int[] colouring)
    {
        var ruledOut = new HashSet<int>();
        foreach ((int vertex, int[][] edges) in _aside)
        {
            foreach (int[] edge in edges)
            {
                int colour = colouring[edge[edge[0] == vertex ? 1 : 0]];
                if (Array.TrueForAll(edge, other => other == vertex || colouring[other] == colour))
                    ruledOut.Add(colour);
            }

            for (colouring[vertex] = 0; ruledOut.Contains(colouring[vertex]);)
                colouring[vertex]++;
            ruledOut.Clear();
        }

        return colouring;
    }

    private int[][] Peel(Bihypergraph graph, int colours, CancellationToken cancellation)
    {
        var edgesAt = new List<int>?[graph.VertexCount];
        for (int edge = 0; edge < graph.E.Length; edge++)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (int vertex in graph.E[edge])
                (edgesAt[vertex] ??= []).Add(edge);
        }

        int[] degrees = Array.ConvertAll(edgesAt, edges => edges?.Count ?? 0);
        bool[] isGone = new bool[graph.E.Length];
        var loose = new Queue<int>(Enumerable.Range(0, degrees.Length).Where(v => edgesAt[v]?.Count < colours));
        while (loose.TryDequeue(out int vertex))
        {
            cancellation.ThrowIfCancellationRequested();
            List<int> edges = edgesAt[vertex]!.FindAll(edge => !isGone[edge]);
            _aside.Push((vertex, [.. edges.Select(edge => graph.E[edge])]));
            foreach (int edge in edges)
            {
                isGone[edge] = true;
                foreach (int member in graph.E[edge])
                {
                    if (degrees[member]-- == colours)
                        loose.Enqueue(member);
                }
            }
        }

        return [.. graph.E.Where((_, edge) => !isGone[edge])];
    }
}
