using SatCluster.Solver.Engines;
using SatCluster.Solver.Enumeration.Backtracking;
using SatCluster.Solver.Enumeration.Counting;
using SatCluster.Solver.Enumeration.Listing;
using SatCluster.Solver.Enumeration.Regions;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Enumeration;

/// <summary>Makes one process's engines for a problem, and what they share: the clause index and the cache.</summary>
internal sealed class RegionEngines(EnumerationProblem problem, MemoryBudget memory)
{
    private const long MostCacheBytes = 4L << 30;

    private readonly Lock _lock = new();
    private Func<CancellationToken, IRegionEngine>? _start;

    public IRegionEngine Start(CancellationToken cancellation)
    {
        lock (_lock)
            _start ??= Share(cancellation);
        return _start(cancellation);
    }

    private Func<CancellationToken, IRegionEngine> Share(CancellationToken cancellation)
    {
        var index = new ClauseIndex(problem, memory, cancellation);
        if (!problem.IsCount)
        {
            var audited = new Occurrences(problem.Clauses, new TickMeter(cancellation));
            return stop => new ModelLister(index, new ModelAudit(audited), memory, stop);
        }

        var cache = new ComponentCache(Math.Min(memory.Limit / 2, MostCacheBytes), memory);
        int[] ranks = BranchRanks.Of(index, cancellation);
        return stop => new ModelCounter(index, cache, ranks, memory, stop);
    }
}
