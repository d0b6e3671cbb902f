namespace SatCluster.Solver.Enumeration;

/// <summary>Where the workers of one problem run: in this process, or on a cluster.</summary>
internal interface IRegionHost : IDisposable
{
    /// <summary>Has a worker serve a lease, and blocks until it has. A new number starts a new worker.</summary>
    /// <returns>The result, or null if the worker was lost.</returns>
    RegionResult? Serve(int worker, RegionLease lease, CancellationToken cancellation);
}
