namespace SatCluster.Solver.Enumeration;

/// <summary>An engine that lists or counts regions, used by one thread at a time.</summary>
internal interface IRegionWorker : IDisposable
{
    /// <summary>After any exception, cancellation included, the worker can only be disposed.</summary>
    RegionResult Serve(RegionLease lease, CancellationToken cancellation);
}
