using SatCluster.Grains.Interfaces.Execution;
using SatCluster.Grains.Interfaces.Monitoring;
using SatCluster.Grains.Monitoring.Telemetry;

namespace SatCluster.Grains.Execution.Nodes;

[GrainType("satcluster.node")]
internal sealed class NodeGrain(NodeContext context, SiloMetrics metrics) : SiloGrain, INodeGrain
{
    public Task Wake()
    {
        context.Occupancy.ReportDue.Set();
        return Task.CompletedTask;
    }

    public Task<Pulse> TakePulse(Outlook outlook)
    {
        (metrics.Outlook, metrics.OpenCubes) = (outlook, context.Occupancy.OpenCubes);
        return Task.FromResult(metrics.TakePulse());
    }
}
