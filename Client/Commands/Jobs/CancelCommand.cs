using System.CommandLine;
using SatCluster.Client.Arguments;
using SatCluster.Client.Terminal;
using SatCluster.Remote;

namespace SatCluster.Client.Commands.Jobs;

internal sealed class CancelCommand : ClusterCommand
{
    private readonly Argument<string[]> _ids =
        new("ID") { Description = "Jobs or batches", Arity = ArgumentArity.OneOrMore };

    public CancelCommand(ServerFlags server)
        : base("cancel", "Cancel jobs or batches. What has ended stays as it is", server) => Arguments.Add(_ids);

    protected override async Task<int> RunAsync(
        ParseResult parsed, ClusterClient cluster, ClusterReport report, CancellationToken stop)
    {
        foreach (string id in parsed.GetRequiredValue(_ids))
        {
            if (await FindBatchAsync(cluster, id, stop) is null)
                report.Line(await cluster.CancelJobAsync(id, stop));
            else
                report.Line(await cluster.CancelBatchAsync(id, stop));
        }

        return ExitCodes.Success;
    }
}
