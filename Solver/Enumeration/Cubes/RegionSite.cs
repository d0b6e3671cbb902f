using System.Collections.Concurrent;
using SatCluster.Solver.Engines;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Enumeration;

/// <summary>One process's workers for a problem, and what they share: the clause index and the cache.</summary>
internal sealed class RegionSite : IRegionHost
{
    private const long MostCacheBytes = 4L << 30;

    private readonly ConcurrentDictionary<int, IRegionWorker> _workers = new();
    private readonly Func<CancellationToken, IRegionWorker> _start;

    public RegionSite(EnumerationProblem problem, long? memoryLimit, CancellationToken cancellation)
    {
        long bytes = memoryLimit ?? GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2;
        var memory = new MemoryBudget(bytes);
        var index = new ClauseIndex(problem, memory, cancellation);
        if (problem.IsCount)
        {
            var cache = new ComponentCache(Math.Min(bytes / 2, MostCacheBytes), memory);
            int[] ranks = BranchRanks.Of(index, cancellation);
            _start = stop => new ModelCounter(index, cache, ranks, memory, stop);
        }
        else
        {
            var audited = new Occurrences(problem.Clauses, new TickMeter(cancellation));
            _start = stop => new ModelLister(index, new ModelAudit(audited), memory, stop);
        }
    }

    /// <summary>Calls for different workers may overlap.</summary>
    public RegionResult Serve(int worker, RegionLease lease, CancellationToken cancellation)
    {
        if (!_workers.TryRemove(worker, out IRegionWorker? engine))
            engine = _start(cancellation);

        try
        {
            RegionResult result = engine.Serve(lease, cancellation);
            if (_workers.TryAdd(worker, engine))
                engine = null;
            return result;
        }
        finally
        {
            engine?.Dispose();
        }
    }

    /// <summary>No lease may be under way.</summary>
    public void Dispose()
    {
        foreach (IRegionWorker worker in _workers.Values)
            worker.Dispose();
        _workers.Clear();
    }
}
