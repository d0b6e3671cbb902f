using Microsoft.Extensions.Logging;
using Orleans.Concurrency;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Interfaces.Nodes;
using SatCluster.Grains.Interfaces.Watching;
using SatCluster.Grains.Searches;
using SatCluster.Solver.Parallelism.Protocol;
using SatCluster.Solver.Parallelism.Sharing;

namespace SatCluster.Grains.Nodes;

/// <summary>Brings each call to the coordinator or outpost that it is for, and gives the node its turns.</summary>
[Reentrant]
internal sealed class NodeService(GrainId id, Silo silo, ILoggerFactory logging, Node node, NodeContext context)
    : GrainService(id, silo, logging), INodeService
{
    public override Task Start()
    {
        context.Turns = TaskScheduler.Current;
        node.Start();
        return base.Start();
    }

    public Task Wake()
    {
        context.ReportDue.Set();
        return Task.CompletedTask;
    }

    public Task<Enlistment?> Enlist(Claim claim) =>
        node.FindSearch(claim)?.EnlistAsync() ?? Task.FromResult<Enlistment?>(null);

    public Task<OutpostReply?> Exchange(OutpostUpdate update) =>
        Task.FromResult(node.FindSearch(update.Claim)?.Coordination.Exchange(update));

    public Task Assign(Claim claim, Lease lease)
    {
        node.FindOutpost(claim)?.Deliver(lease);
        return Task.CompletedTask;
    }

    public Task Close(Claim claim)
    {
        node.FindOutpost(claim)?.Close();
        return Task.CompletedTask;
    }

    public Task<Harvest> Gather(Claim claim, SiloAddress[] below) =>
        MergeTree.GatherAsync(context.Peers, claim, node.FindOutpost(claim), below);

    public Task Scatter(Claim claim, SiloAddress[] below, ClauseBatch clauses)
    {
        MergeTree.Scatter(context.Peers, claim, node.FindOutpost(claim), below, clauses);
        return Task.CompletedTask;
    }

    public Task<Pulse> TakePulse(Outlook outlook)
    {
        context.Metrics.Outlook = outlook;
        node.Measure();
        return Task.FromResult(context.Metrics.TakePulse());
    }

    public Task<JobStory?> GetStory(Claim claim) => Task.FromResult(node.FindRun(claim)?.Story);
}
