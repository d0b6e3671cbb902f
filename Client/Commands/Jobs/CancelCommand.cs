using System.CommandLine;
using SatCluster.Client.Arguments;
using SatCluster.Client.Terminal;
using SatCluster.Remote;
using SatCluster.Remote.Wire;

namespace SatCluster.Client.Commands.Jobs;

internal sealed class CancelCommand(ServerFlags server)
    : ChangeCommand("cancel", "Cancel jobs or batches. What has ended stays as it is", server)
{
    protected override async Task ChangeAsync(
        Found target, ParseResult parsed, ClusterClient cluster, ClusterReport report, CancellationToken stop)
    {
        if (target.IsBatch)
            report.Line(await cluster.CancelBatchAsync(target.Id, stop));
        else
            report.Line(await cluster.CancelJobAsync(target.Id, stop));
    }
}
