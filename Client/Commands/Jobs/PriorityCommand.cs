using System.CommandLine;
using SatCluster.Client.Arguments;
using SatCluster.Client.Terminal;
using SatCluster.Remote;
using SatCluster.Silo.CommandLine;

namespace SatCluster.Client.Commands.Jobs;

internal sealed class PriorityCommand : ClusterCommand
{
    private readonly Argument<string> _id;
    private readonly Option<string> _to;

    public PriorityCommand(ServerFlags server)
        : base("priority", "Change the priority of a job, or of a batch's jobs that have not ended", server)
    {
        _id = AddId();
        _to = this.Valued("--to", "N", "The new priority; higher runs first");
        _to.Required = true;
    }

    protected override async Task<int> RunAsync(
        ParseResult parsed, ClusterClient cluster, ClusterReport report, CancellationToken stop)
    {
        int priority = (int)parsed.Integer(_to, int.MinValue, int.MaxValue)!;
        (string id, bool isBatch) = await cluster.FindAsync(parsed.GetRequiredValue(_id), stop);
        if (!isBatch)
            report.Line(await cluster.PrioritizeJobAsync(id, priority, stop));
        else
            report.Line(await cluster.PrioritizeBatchAsync(id, priority, stop));
        return ExitCodes.Success;
    }
}
