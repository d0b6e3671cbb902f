using SatCluster.Solver.Enumeration.Regions;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Parallelism.Protocol;

namespace SatCluster.Solver.Enumeration;

/// <summary>A worker of a count or a listing. It serves a whole lease in one step.</summary>
internal sealed class RegionWorker(int id, RegionEngines engines) : IWorker
{
    private IRegionEngine? _engine;
    private Lease? _lease;

    public int Id => id;

    public bool IsIdle { get; private set; } = true;

    public long Ticks => _engine?.Ticks ?? 0;

    public SolveStatistics Statistics => default;

    public void Accept(Lease lease)
    {
        if (_lease is null || lease.Epoch > _lease.Epoch)
            (_lease, IsIdle) = (lease, false);
    }

    public WorkerReport? Step(CancellationToken cancellation)
    {
        if (IsIdle)
            return null;

        long before = Ticks;
        _engine ??= engines.Start(cancellation);
        RegionResult result = _engine.Serve(RegionLease.Of(_lease!), cancellation);
        IsIdle = true;
        long cubes = result.Parts.Length == 0 ? 1 : 0;
        return WorkerReport.Paused(_lease!, Ticks - before, cubes, []) with { Payload = result.Pack() };
    }

    public void Dispose() => _engine?.Dispose();
}
