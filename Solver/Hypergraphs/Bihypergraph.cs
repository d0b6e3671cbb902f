using System.Globalization;

namespace SatCluster.Solver.Hypergraphs;

/// <summary>
/// Vertices and two families of sets. It has property S if some set X of vertices contains no set of E and meets every
/// set of F. In a plain graph or hypergraph both families are its edges, and X is one colour of two.
/// </summary>
/// <param name="VertexCount">The vertices are the numbers below it.</param>
/// <param name="E">Sets of distinct vertices, each ascending.</param>
/// <param name="F">Likewise. In a plain hypergraph this is the same array as E.</param>
/// <param name="Names">The user's name of each vertex, or null if they are numbered from 1.</param>
internal sealed record Bihypergraph(int VertexCount, int[][] E, int[][] F, string[]? Names = null)
{
    /// <summary>The most vertices. Each takes memory and a line of the answer, even if no set holds it.</summary>
    public const int MostVertices = 1 << 25;

    public bool IsPlain => ReferenceEquals(E, F);

    /// <summary>Sorts each set and drops what is repeated, within it or as a whole.</summary>
    public static Bihypergraph Of(
        int vertexCount, IEnumerable<int[]> e, IEnumerable<int[]> f, string[]? names, CancellationToken cancellation)
    {
        int[][] first = Tidy(e, cancellation);
        int[][] second = ReferenceEquals(e, f) ? first : Tidy(f, cancellation);
        return new Bihypergraph(vertexCount, first, SetComparer.AreSameFamily(first, second) ? first : second, names);
    }

    /// <summary>With these names, if they tell all vertices apart.</summary>
    public Bihypergraph Labelled(string?[] labels) =>
        labels.OfType<string>().Distinct().ToArray() is var names && names.Length == VertexCount
            ? this with { Names = names }
            : this;

    public string NameOf(int vertex) => Names?[vertex] ?? (vertex + 1).ToString(CultureInfo.InvariantCulture);

    /// <summary>For each vertex, the others with which it forms an edge of two.</summary>
    public int[][] Neighbours(CancellationToken cancellation)
    {
        int[] degrees = new int[VertexCount];
        foreach (int[] edge in E)
        {
            cancellation.ThrowIfCancellationRequested();
            if (edge is [var u, var v])
                (degrees[u], degrees[v]) = (degrees[u] + 1, degrees[v] + 1);
        }

        int[][] neighbours = Array.ConvertAll(degrees, degree => degree == 0 ? [] : new int[degree]);
        foreach (int[] edge in E)
        {
            cancellation.ThrowIfCancellationRequested();
            if (edge is [var u, var v])
                (neighbours[u][^degrees[u]--], neighbours[v][^degrees[v]--]) = (v, u);
        }

        return neighbours;
    }

    private static int[][] Tidy(IEnumerable<int[]> family, CancellationToken cancellation)
    {
        return [.. family.Select(Sorted).Distinct(SetComparer.Instance)];

        int[] Sorted(int[] set)
        {
            cancellation.ThrowIfCancellationRequested();
            Array.Sort(set);
            int length = 0;
            foreach (int vertex in set)
            {
                if (length == 0 || set[length - 1] != vertex)
                    set[length++] = vertex;
            }

            return length == set.Length ? set : set[..length];
        }
    }
}
