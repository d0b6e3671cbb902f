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
    private readonly Option _latest;
    private readonly Option<string> _owner;
    private readonly Option<string> _name;
    private readonly Option<string> _since;
    private readonly Option<string> _until;

    public ListCommand(ServerFlags server)
        : base("list", "List the batches, and the jobs that are in none", server)
    {
        _batch = this.Valued("--batch", "ID", "List the jobs of this batch instead");
        _status = this.Valued("--status", "NAME", "List all jobs with this status instead, such as running or error");
        _batches = this.Switch("--batches", "List only the batches");
        _latest = this.Switch("--latest", "With --batch, each file's latest job over the batch and its reruns");
        _owner = this.Valued("--owner", "NAME", "Only those of this user");
        _name = this.Valued("--name", "TEXT", "Only those whose name holds this text, in either case");
        _since = this.Valued("--since", "TIME", "Only those made since then: 90m, 12h or 7d ago, or a date and time");
        _until = this.Valued("--until", "TIME", "Only those made before then");
    }

    protected override async Task<int> RunAsync(
        ParseResult parsed, ClusterClient cluster, ClusterReport report, CancellationToken stop)
    {
        var filter = new ListFilter
        {
            State = parsed.Has(_status) ? parsed.Choice<JobState>(_status) : null,
            Latest = parsed.Has(_latest),
            Loose = !parsed.Has(_batch) && !parsed.Has(_status),
            Owner = parsed.Text(_owner),
            Name = parsed.Text(_name),
            Since = TimeOf(parsed, _since),
            Until = TimeOf(parsed, _until),
        };
        if (!filter.Loose && parsed.Has(_batches))
            throw new UsageException("--batches excludes --batch and --status");
        if (filter.Latest && !parsed.Has(_batch))
            throw new UsageException("--latest needs --batch");
        if (parsed.Text(_batch) is { } batch)
            filter = filter with { Batch = await BatchIdAsync(cluster, batch, stop) };

        if (filter.Loose)
        {
            await foreach (BatchInfo found in cluster.FindBatchesAsync(filter with { Loose = false }, stop))
                report.Line(found);
        }

        if (!parsed.Has(_batches))
        {
            await foreach (JobRow job in cluster.FindJobsAsync(filter, stop))
                report.Line(job);
        }

        return ExitCodes.Success;
    }

    private static DateTimeOffset? TimeOf(ParseResult parsed, Option<string> option) =>
        parsed.Text(option) is { } text ? Times.Moment(option.Name, text) : null;
}
