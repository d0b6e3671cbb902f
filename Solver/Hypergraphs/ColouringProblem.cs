namespace SatCluster.Solver.Hypergraphs;

/// <summary>
/// What is asked of a bihypergraph. An answer gives each vertex a colour from 0; for property S, X is colour 0.
/// </summary>
internal sealed class ColouringProblem
{
    private const long MostTriples = 10_000_000;

    /// <param name="graph">Plain, unless there are two colours and no defect.</param>
    /// <param name="colours">The most colours to use.</param>
    /// <param name="hasDefect">Whether a vertex of a graph may have one neighbour of its own colour.</param>
    /// <exception cref="ArgumentException">The question does not apply to this input.</exception>
    public ColouringProblem(Bihypergraph graph, int colours = 2, bool hasDefect = false)
    {
        if (!graph.IsPlain && (colours != 2 || hasDefect))
            throw new ArgumentException("the input has different families E and F, so only property S applies to it");
        if (hasDefect && Array.Find(graph.E, edge => edge.Length != 2) is { } odd)
            throw new ArgumentException($"a defect needs a graph, but {SetText.Of(graph, odd)} is not an edge of two");

        (Graph, Colours, HasDefect) = (graph, colours, hasDefect);
    }

    public Bihypergraph Graph { get; }

    public int Colours { get; }

    public bool HasDefect { get; }

    /// <summary>
    /// With two colours, the same question as property S. A defect makes an edge of each vertex with any two of its
    /// neighbours.
    /// </summary>
    /// <exception cref="ArgumentException">There would be too many such edges.</exception>
    public Bihypergraph AsPropertyS(CancellationToken cancellation)
    {
        if (!HasDefect)
            return Graph;

        int[][] neighbours = Graph.Neighbours(cancellation);
        long count = neighbours.Sum(list => (long)list.Length * (list.Length - 1) / 2);
        if (count > MostTriples)
            throw new ArgumentException($"the rules would need {count} sets for this graph; use --method cnf");

        IEnumerable<int[]> triples = neighbours.SelectMany((list, vertex) =>
            list.SelectMany((first, at) => list.Skip(at + 1).Select(second => new[] { vertex, first, second })));
        return Bihypergraph.Of(Graph.VertexCount, triples, triples, Graph.Names, cancellation);
    }

    /// <summary>Holds a colouring against the definition, with no use of the rules or the encoding.</summary>
    public bool IsSolvedBy(int[] colouring)
    {
        if (colouring.Length != Graph.VertexCount || colouring.Any(colour => colour < 0 || colour >= Colours))
            return false;
        if (!Graph.IsPlain)
            return !Graph.E.Any(set => IsAll(set, 0)) && !Graph.F.Any(set => IsAll(set, 1));

        IEnumerable<int[]> monochrome = Graph.E.Where(edge => edge.Length == 0 || IsAll(edge, colouring[edge[0]]));
        var touched = new HashSet<int>();
        return HasDefect ? monochrome.All(edge => edge.All(touched.Add)) : !monochrome.Any();

        bool IsAll(int[] set, int colour) => Array.TrueForAll(set, vertex => colouring[vertex] == colour);
    }
}
