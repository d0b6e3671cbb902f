namespace SatCluster.Solver.Hypergraphs.Reading;

/// <summary>Collects the edges of a graph, over vertices that are either all numbered or all named.</summary>
internal sealed class EdgeSet(GraphSource source)
{
    private readonly List<int[]> _edges = [];
    private bool _hasLoop;

    public int Count => _edges.Count;

    public void Add(int u, int v)
    {
        if (u == v && !_hasLoop)
        {
            string name = source.Names.Count > 0 ? source.Names[u] : $"{u + 1}";
            source.Warn($"vertex {name} has an edge to itself, so the graph has no colouring");
        }

        _hasLoop |= u == v;
        _edges.Add([u, v]);
    }

    public void Add(int[] hyperedge) => _edges.Add(hyperedge);

    public Bihypergraph Numbered(int vertices) =>
        Bihypergraph.Of(vertices, _edges, _edges, names: null, source.Cancellation);

    public Bihypergraph Named() => source.Names.Count > 0
        ? Bihypergraph.Of(source.Names.Count, _edges, _edges, [.. source.Names], source.Cancellation)
        : throw source.Scanner.Error("the file has no vertices");
}
