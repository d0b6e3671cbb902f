using System.CommandLine;
using SatCluster.Client.Arguments;
using SatCluster.Client.Terminal;
using SatCluster.Remote;
using SatCluster.Silo.CommandLine;

namespace SatCluster.Client.Commands.Jobs;

/// <summary>A subcommand of <c>jobs</c> or <c>users</c>. A signal ends it, and leaves the jobs alone.</summary>
internal abstract class ClusterCommand : Command
{
    private readonly Option _json;

    protected ClusterCommand(string name, string description, ServerFlags server)
        : base(name, description)
    {
        _json = this.Switch("--json", "Print a JSON object a line");
        SetAction(parsed =>
        {
            using var signal = new StopSignal();
            using ClusterClient cluster = server.Connect(parsed, Messages.Warning);
            using var report = new ClusterReport(parsed.Has(_json));
            return RunAsync(parsed, cluster, report, signal.Token).GetAwaiter().GetResult();
        });
    }

    /// <summary>A name may hold a slash, so it goes by way of a query, and into no route's path.</summary>
    protected static async Task<string> BatchIdAsync(ClusterClient cluster, string text, CancellationToken stop) =>
        await cluster.FindAsync(text, stop) is { IsBatch: true } batch
            ? batch.Id
            : throw new UsageException($"'{text}' is a job, not a batch");

    protected abstract Task<int> RunAsync(
        ParseResult parsed, ClusterClient cluster, ClusterReport report, CancellationToken stop);

    protected Argument<string> AddId()
    {
        var id = new Argument<string>("ID") { Description = "A job or a batch: an id, its start, or a name" };
        Arguments.Add(id);
        return id;
    }
}
