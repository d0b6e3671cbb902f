using System.Collections.Concurrent;

namespace SatCluster.Grains.Common;

internal static class Queues
{
    /// <summary>Takes out what is there now, and nothing that others add meanwhile.</summary>
    public static List<T> Drain<T>(this ConcurrentQueue<T> queue)
    {
        List<T> items = [];
        for (int left = queue.Count; left > 0 && queue.TryDequeue(out T? item); left--)
            items.Add(item);
        return items;
    }
}
