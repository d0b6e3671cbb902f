using System.CommandLine;
using SatCluster.Client.Arguments;
using SatCluster.Client.Terminal;
using SatCluster.Remote;
using SatCluster.Remote.Wire;
using SatCluster.Silo.CommandLine;

namespace SatCluster.Client.Commands.Jobs;

internal sealed class ResumeCommand : ChangeCommand
{
    private readonly Option<string> _timeout;
    private readonly Option<string> _diskQuota;

    public ResumeCommand(ServerFlags server)
        : base("resume", "Have jobs that are paused or have timed out go on with their work", server)
    {
        _timeout = this.Valued(
            "--timeout", "S", "So many more seconds for each job, or none [default: what was left, or as many again]");
        _diskQuota = this.Valued("--disk-quota", "MB", "A new limit on what each job stores");
    }

    protected override async Task ChangeAsync(
        Found target, ParseResult parsed, ClusterClient cluster, ClusterReport report, CancellationToken stop)
    {
        var limits = new ResumeOptions
        {
            Timeout = parsed.Text(_timeout) == "none" ? Timeout.InfiniteTimeSpan : parsed.Duration(_timeout),
            DiskQuotaMegabytes = (int?)parsed.Integer(_diskQuota, 1, int.MaxValue),
        };
        if (target.IsBatch)
            report.Line(await cluster.ResumeBatchAsync(target.Id, limits, stop));
        else
            report.Line(await cluster.ResumeJobAsync(target.Id, limits, stop));
    }
}
