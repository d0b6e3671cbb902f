namespace SatCluster.Solver.Hypergraphs;

/// <summary>The vertices by falling degree, and what follows from that for a colouring.</summary>
internal sealed class VertexOrder
{
    private const long MostCliqueSteps = 50_000_000;

    private readonly Bihypergraph _graph;
    private readonly int[] _vertices;

    public VertexOrder(Bihypergraph graph, CancellationToken cancellation)
    {
        _graph = graph;
        int[] negatedDegrees = new int[graph.VertexCount];
        foreach (int[] edge in graph.E)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (int vertex in edge)
                negatedDegrees[vertex]--;
        }

        _vertices = [.. Enumerable.Range(0, graph.VertexCount).Where(vertex => negatedDegrees[vertex] < 0)];
        int[] keys = Array.ConvertAll(_vertices, vertex => negatedDegrees[vertex]);
        Array.Sort(keys, _vertices);
        EnoughColours = keys.Where((key, place) => -key >= place).Count();
    }

    /// <summary>Welsh and Powell's bound: colouring greedily in this order never needs more.</summary>
    public int EnoughColours { get; }

    /// <summary>The vertices whose colours are most worth fixing: a large clique, then those of high degree.</summary>
    public int[] Leaders(int count, bool cliqueFirst, CancellationToken cancellation) =>
        [.. (cliqueFirst ? FindClique(count + 1, cancellation) : []).Union(_vertices).Take(count)];

    /// <summary>
    /// Grows a clique from each vertex in turn, always by the candidate that keeps the most other candidates.
    /// </summary>
    private List<int> FindClique(int enough, CancellationToken cancellation)
    {
        int[][] neighbours = _graph.Neighbours(cancellation);
        bool[] isCandidate = new bool[neighbours.Length];
        List<int> best = [];
        long steps = 0;
        foreach (int start in _vertices.TakeWhile(_ => best.Count < enough && steps < MostCliqueSteps))
        {
            List<int> clique = [start];
            int[] candidates = neighbours[start];
            while (candidates.Length > 0 && clique.Count + candidates.Length > best.Count)
            {
                Array.ForEach(candidates, vertex => isCandidate[vertex] = true);
                clique.Add(steps < MostCliqueSteps ? candidates.MaxBy(CandidatesKeptBy) : candidates[0]);
                int[] kept = Array.FindAll(neighbours[clique[^1]], vertex => isCandidate[vertex]);
                Array.ForEach(candidates, vertex => isCandidate[vertex] = false);
                candidates = kept;
            }

            best = clique.Count > best.Count ? clique : best;
        }

        return best;

        int CandidatesKeptBy(int vertex)
        {
            cancellation.ThrowIfCancellationRequested();
            steps += 8 + neighbours[vertex].Length;
            int kept = 0;
            foreach (int neighbour in neighbours[vertex])
                kept += isCandidate[neighbour] ? 1 : 0;
            return kept;
        }
    }
}
