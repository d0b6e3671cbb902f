using System.CommandLine;
using SatCluster.Client.Arguments;
using SatCluster.Client.Terminal;
using SatCluster.Remote;
using SatCluster.Silo.CommandLine;

namespace SatCluster.Client.Commands.Jobs;

internal sealed class ListCommand : ClusterCommand
{
    private readonly Option<string> _batch;
    private readonly Option<string> _status;
    private readonly Option _batches;

    public ListCommand(ServerFlags server)
        : base("list", "List the batches, and the jobs that are in none", server)
    {
        _batch = this.Valued("--batch", "ID", "List the jobs of this batch instead");
        _status = this.Valued("--status", "NAME", "List all jobs with this status instead, such as running or error");
        _batches = this.Switch("--batches", "List only the batches");
    }

    protected override async Task<int> RunAsync(
        ParseResult parsed, ClusterClient cluster, ClusterReport report, CancellationToken stop)
    {
        string? batch = parsed.Text(_batch);
        JobState? state = parsed.Has(_status) ? parsed.Choice<JobState>(_status) : null;
        bool isFiltered = batch is not null || state is not null;
        if (isFiltered && parsed.Has(_batches))
            throw new UsageException("--batches excludes --batch and --status");

        if (!isFiltered)
        {
            await foreach (BatchInfo found in cluster.ListBatchesAsync(stop))
                report.Line(found);
        }

        if (!parsed.Has(_batches))
        {
            await foreach (JobRow job in cluster.ListJobsAsync(batch, state, stop))
            {
                if (isFiltered || job.Batch is null)
                    report.Line(job);
            }
        }

        return ExitCodes.Success;
    }
}
