namespace SatCluster.Remote.Wire;

internal static class Grouping
{
    private const int MostItems = 250;
    private const long MostBytes = 4 << 20;

    /// <summary>Cuts formulas into requests. One that is over the size travels alone.</summary>
    public static IEnumerable<List<T>> BySize<T>(IEnumerable<T> items, Func<T, long> sizeOf)
    {
        List<T> group = [];
        long bytes = 0;
        foreach (T item in items)
        {
            long size = sizeOf(item);
            if (group.Count > 0 && bytes + size > MostBytes)
            {
                yield return group;
                (group, bytes) = ([], 0);
            }

            group.Add(item);
            bytes += size;
            if (group.Count == MostItems || bytes >= MostBytes)
            {
                yield return group;
                (group, bytes) = ([], 0);
            }
        }

        if (group.Count > 0)
            yield return group;
    }
}
