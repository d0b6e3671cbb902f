using System.Collections.Concurrent;
using SatCluster.Solver.Parallelism.Hosting;

namespace SatCluster.Grains.Jobs;

/// <summary>
/// The searches under way on this silo, by job id. Here a worker finds what it shares through memory.
/// </summary>
internal sealed class LocalSites
{
    private readonly ConcurrentDictionary<string, SearchSite> _sites = new(StringComparer.Ordinal);

    public void Add(string job, SearchSite site) => _sites[job] = site;

    public SearchSite? Find(string job) => _sites.GetValueOrDefault(job);

    public void Remove(string job) => _sites.TryRemove(job, out _);
}
