using System.CommandLine;
using SatCluster.Client.Arguments;
using SatCluster.Client.Terminal;
using SatCluster.Remote;

namespace SatCluster.Client.Commands.Jobs;

internal sealed class ShowCommand : ClusterCommand
{
    private readonly Argument<string> _id;

    public ShowCommand(ServerFlags server)
        : base("show", "Show a job or a batch; with no ID, the cluster and its silos", server)
    {
        _id = AddId();
        _id.Arity = ArgumentArity.ZeroOrOne;
    }

    protected override async Task<int> RunAsync(
        ParseResult parsed, ClusterClient cluster, ClusterReport report, CancellationToken stop)
    {
        if (parsed.GetValue(_id) is not { } text)
        {
            report.Whole(await cluster.GetClusterAsync(stop));
            return ExitCodes.Success;
        }

        (string id, bool isBatch) = await cluster.FindAsync(text, stop);
        if (isBatch)
            report.Whole(await cluster.GetBatchAsync(id, stop));
        else
            report.Whole(await cluster.GetJobAsync(id, stop));
        return ExitCodes.Success;
    }
}
