using System.CommandLine;
using SatCluster.Client.Arguments;
using SatCluster.Client.Terminal;
using SatCluster.Remote;
using SatCluster.Remote.Wire;

namespace SatCluster.Client.Commands.Jobs;

/// <summary>Does one thing to each of some jobs and batches. A mistake in any id leaves them all alone.</summary>
internal abstract class ChangeCommand : ClusterCommand
{
    private readonly Argument<string[]> _ids = new("ID")
    {
        Description = "Jobs or batches: their ids, the starts of those, or their names",
        Arity = ArgumentArity.OneOrMore,
    };

    protected ChangeCommand(string name, string description, ServerFlags server)
        : base(name, description, server) => Arguments.Add(_ids);

    protected sealed override async Task<int> RunAsync(
        ParseResult parsed, ClusterClient cluster, ClusterReport report, CancellationToken stop)
    {
        List<Found> targets = [];
        foreach (string id in parsed.GetRequiredValue(_ids))
            targets.Add(await cluster.FindAsync(id, stop));

        // A job that went with its batch could not be deleted any more.
        foreach (Found target in targets.Distinct().OrderBy(target => target.IsBatch))
            await ChangeAsync(target, parsed, cluster, report, stop);
        return ExitCodes.Success;
    }

    protected abstract Task ChangeAsync(
        Found target, ParseResult parsed, ClusterClient cluster, ClusterReport report, CancellationToken stop);
}
