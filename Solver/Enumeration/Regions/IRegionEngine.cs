namespace SatCluster.Solver.Enumeration.Regions;

/// <summary>An engine that lists or counts regions, used by one thread at a time.</summary>
internal interface IRegionEngine : IDisposable
{
    /// <summary>Any thread may ask.</summary>
    long Ticks { get; }

    /// <summary>After any exception, cancellation included, the engine can only be disposed.</summary>
    RegionResult Serve(RegionLease lease, CancellationToken cancellation);
}
