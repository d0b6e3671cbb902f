using System.Runtime.InteropServices;

namespace SatCluster.Solver.Hypergraphs;

/// <summary>Compares ascending sets of vertices by content.</summary>
internal sealed class SetComparer : IEqualityComparer<int[]>
{
    public static SetComparer Instance { get; } = new();

    public static bool AreSameFamily(int[][] first, int[][] second) => ReferenceEquals(first, second)
        || (first.Length == second.Length && first.ToHashSet(Instance).SetEquals(second));

    public bool Equals(int[]? x, int[]? y) => x.AsSpan().SequenceEqual(y);

    public int GetHashCode(int[] obj)
    {
        var hash = default(HashCode);
        hash.AddBytes(MemoryMarshal.AsBytes(obj.AsSpan()));
        return hash.ToHashCode();
    }
}
