using System.CommandLine;
using System.Net;
using SatCluster.Client.Arguments;
using SatCluster.Client.Terminal;
using SatCluster.Remote;
using SatCluster.Silo.CommandLine;

namespace SatCluster.Client.Commands.Jobs;

/// <summary>A subcommand of <c>jobs</c>. A signal ends the command, and leaves the jobs alone.</summary>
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

    /// <summary>An id does not tell a job from a batch, so this asks. It is null for a job.</summary>
    protected static async Task<BatchInfo?> FindBatchAsync(ClusterClient cluster, string id, CancellationToken stop)
    {
        try
        {
            return await cluster.GetBatchAsync(id, stop);
        }
        catch (ClusterException refusal) when (refusal.StatusCode == HttpStatusCode.NotFound)
        {
            try
            {
                await cluster.GetJobAsync(id, stop);
                return null;
            }
            catch (ClusterException again) when (again.StatusCode == HttpStatusCode.NotFound)
            {
                throw new UsageException($"there is no job or batch '{id}'");
            }
        }
    }

    protected abstract Task<int> RunAsync(
        ParseResult parsed, ClusterClient cluster, ClusterReport report, CancellationToken stop);

    protected Argument<string> AddId()
    {
        var id = new Argument<string>("ID") { Description = "A job or a batch" };
        Arguments.Add(id);
        return id;
    }
}
