using System.CommandLine;
using SatCluster.Client.Arguments;
using SatCluster.Client.Terminal;
using SatCluster.Remote;
using SatCluster.Remote.Wire;

namespace SatCluster.Client.Commands.Jobs;

internal sealed class PauseCommand(ServerFlags server)
    : ChangeCommand("pause", "Take the workers from jobs or batches, and keep their work", server)
{
    protected override async Task ChangeAsync(
        Found target, ParseResult parsed, ClusterClient cluster, ClusterReport report, CancellationToken stop)
    {
        if (target.IsBatch)
            report.Line(await cluster.PauseBatchAsync(target.Id, stop));
        else
            report.Line(await cluster.PauseJobAsync(target.Id, stop));
    }
}
