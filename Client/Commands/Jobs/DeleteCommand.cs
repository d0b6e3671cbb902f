using System.CommandLine;
using SatCluster.Client.Arguments;
using SatCluster.Client.Terminal;
using SatCluster.Remote;
using SatCluster.Remote.Wire;

namespace SatCluster.Client.Commands.Jobs;

internal sealed class DeleteCommand(ServerFlags server)
    : ChangeCommand("delete", "Stop jobs or batches, and free all that is stored for them", server)
{
    protected override async Task ChangeAsync(
        Found target, ParseResult parsed, ClusterClient cluster, ClusterReport report, CancellationToken stop)
    {
        await (target.IsBatch ? cluster.DeleteBatchAsync(target.Id, stop) : cluster.DeleteJobAsync(target.Id, stop));
        report.Deleted(target);
    }
}
