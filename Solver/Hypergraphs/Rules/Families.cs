namespace SatCluster.Solver.Hypergraphs.Rules;

/// <summary>
/// The statement S(E; F) at one point of a derivation. Each rule is written for F; by duality it applies to E as the
/// same rule on <see cref="Dual"/>, with X and its complement exchanged.
/// </summary>
internal sealed record Families(int[][] E, int[][] F)
{
    public Families Dual => new(F, E);

    public bool HasEmptySet => Array.Exists(E, set => set.Length == 0) || Array.Exists(F, set => set.Length == 0);

    /// <summary>The vertices that the unit prune rule puts into X: those that are a set of F by themselves.</summary>
    public int[] Units() => [.. F.Where(set => set.Length == 1).Select(set => set[0]).Distinct()];

    /// <summary>The vertices that the pure literal rule puts into X: those of F that are in no set of E.</summary>
    public int[] Pure() => [.. F.SelectMany(set => set).Except(E.SelectMany(set => set))];

    /// <summary>What is left once vertices are in X: the sets of F with them are met, and those of E shrink.</summary>
    public Families With(int[] vertices, CancellationToken cancellation)
    {
        HashSet<int> chosen = [.. vertices];
        return new Families(
            Array.ConvertAll(E, set => Meets(set) ? Array.FindAll(set, vertex => !chosen.Contains(vertex)) : set),
            Array.FindAll(F, set => !Meets(set)));

        bool Meets(int[] set)
        {
            cancellation.ThrowIfCancellationRequested();
            return Array.Exists(set, chosen.Contains);
        }
    }

    /// <summary>The superset rule: both families without the sets that contain, or repeat, another.</summary>
    public Families Minimal(CancellationToken cancellation) => new(Minimal(E, cancellation), Minimal(F, cancellation));

    /// <summary>The vertex in the most sets, where a set weighs half for each further vertex.</summary>
    public int Busiest(CancellationToken cancellation)
    {
        var weights = new Dictionary<int, double>();
        foreach (int[] set in E.Concat(F))
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (int vertex in set)
                weights[vertex] = weights.GetValueOrDefault(vertex) + Math.ScaleB(1, -set.Length);
        }

        return weights.MaxBy(entry => (entry.Value, -entry.Key)).Key;
    }

    private static int[][] Minimal(int[][] family, CancellationToken cancellation)
    {
        // A subset's first vertex is in its superset, so each set is filed under that one alone.
        int[][] distinct = [.. family.Distinct(SetComparer.Instance)];
        ILookup<int, int[]> byFirst = distinct.ToLookup(set => set[0]);
        return Array.FindAll(distinct, set =>
        {
            cancellation.ThrowIfCancellationRequested();
            return !set.Any(vertex => byFirst[vertex].Any(other => IsProperSubset(other, set)));
        });
    }

    private static bool IsProperSubset(int[] small, int[] large) =>
        small.Length < large.Length && Array.TrueForAll(small, vertex => Array.BinarySearch(large, vertex) >= 0);
}
