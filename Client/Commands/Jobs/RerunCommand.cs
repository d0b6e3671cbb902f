using System.CommandLine;
using SatCluster.Client.Arguments;
using SatCluster.Client.Terminal;
using SatCluster.Remote;
using SatCluster.Silo.CommandLine;

namespace SatCluster.Client.Commands.Jobs;

internal sealed class RerunCommand : ClusterCommand
{
    private readonly Argument<string> _id = new("ID") { Description = "A batch" };
    private readonly Option<string> _name;
    private readonly Option<string> _timeout;
    private readonly Option<string> _priority;

    public RerunCommand(ServerFlags server)
        : base("rerun", "Queue a batch's unsolved jobs as a new batch, with the work that they have kept", server)
    {
        Arguments.Add(_id);
        _name = this.Valued("--name", "TEXT", "What the cluster calls the new batch");
        _timeout = this.Valued("--timeout", "S", "Wall seconds for each job [default: its own limit]");
        _priority = this.Valued("--priority", "N", "The priority of each job [default: its own]");
    }

    protected override async Task<int> RunAsync(
        ParseResult parsed, ClusterClient cluster, ClusterReport report, CancellationToken stop)
    {
        int? priority = (int?)parsed.Integer(_priority, int.MinValue, int.MaxValue);
        report.Line(await cluster.RerunBatchAsync(
            await BatchIdAsync(cluster, parsed.GetRequiredValue(_id), stop),
            parsed.Text(_name),
            parsed.Duration(_timeout),
            priority,
            stop));
        return ExitCodes.Success;
    }
}
