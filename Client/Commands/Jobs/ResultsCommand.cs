using System.CommandLine;
using SatCluster.Client.Arguments;
using SatCluster.Client.Terminal;
using SatCluster.Remote;
using SatCluster.Silo.CommandLine;
using SatCluster.Silo.Rows;
using SatCluster.Workbench.Batches;
using SatCluster.Workbench.Batches.OnCluster;

namespace SatCluster.Client.Commands.Jobs;

internal sealed class ResultsCommand : ClusterCommand
{
    private readonly Argument<string> _id;
    private readonly Option<string> _out;
    private readonly Option _wait;
    private readonly Option _latest;
    private readonly Option _models;
    private readonly Option<string> _proofs;

    public ResultsCommand(ServerFlags server)
        : base("results", "Print the rows of a batch or a job. Exits 0, or 1 if any row is an error", server)
    {
        _id = AddId();
        _out = this.Valued("--out", "FILE", "Write them there instead: a .jsonl or .csv file");
        _wait = this.Switch("--wait", "Wait for the jobs that have not ended");
        _latest = this.Switch("--latest", "Give each file's latest row, over the batch and its reruns");
        _models = this.Switch("--models", "Put the model into each satisfiable row");
        _proofs = this.Valued("--proofs", "DIR", "Put the proofs that the cluster has kept there");
    }

    protected override async Task<int> RunAsync(
        ParseResult parsed, ClusterClient cluster, ClusterReport report, CancellationToken stop)
    {
        string? path = parsed.Text(_out);
        if (path is not null)
        {
            Outputs.CheckRowFile(_out.Name, path);
            Outputs.Check(_out.Name, path);
        }

        (string id, bool isBatch) = await cluster.FindAsync(parsed.GetRequiredValue(_id), stop);
        (bool models, bool wait) = (parsed.Has(_models), parsed.Has(_wait));
        IAsyncEnumerable<JobRow> results = isBatch
            ? cluster.ResultsAsync(new ListFilter { Batch = id, Latest = parsed.Has(_latest) }, models, wait, stop)
            : ((JobRow[])[await ResultOfAsync(cluster, id, models, wait, stop)]).ToAsyncEnumerable();
        if (isBatch)
            WarnOfGaps(await cluster.GetBatchAsync(id, stop), wait, parsed.Has(_latest));

        var rows = new RemoteRows(cluster, parsed.Folder(_proofs));
        using RowFile? file = path is null ? null : new RowFile(path);
        int errors = 0, open = 0;
        await foreach (JobRow result in results)
        {
            ResultRow row = rows.Complete(result, stop);
            file?.Write(row);
            file?.Flush();
            if (file is null)
                RowReport.Print(row);
            errors += result.Status == JobState.Error ? 1 : 0;
            open += result.HasEnded ? 0 : 1;
        }

        if (open > 0)
            Messages.Warning($"{open} of the jobs are still queued, running or paused; --wait waits for them");
        return errors > 0 ? ExitCodes.Error : ExitCodes.Success;
    }

    private static void WarnOfGaps(BatchInfo batch, bool wait, bool latest)
    {
        if (batch.Arriving)
            Messages.Warning("the batch is still arriving, and files that are not there yet get no row");
        if (wait && batch.Jobs.Paused > 0)
            Messages.Warning($"{batch.Jobs.Paused} of the jobs are paused until 'satcluster jobs resume {batch.Id}'");
        if (!latest && batch.Reruns.Count > 0)
            Messages.Note("satcluster: the batch was rerun; --latest gives each file's latest row");
    }

    private static async Task<JobRow> ResultOfAsync(
        ClusterClient cluster, string id, bool model, bool wait, CancellationToken stop)
    {
        JobRow row = await cluster.GetJobAsync(id, stop);
        if (wait && row.Status == JobState.Paused)
            Messages.Warning($"the job is paused until 'satcluster jobs resume {id}'");
        if (row.HasEnded ? model : wait)
            row = await cluster.WaitAsync(id, stop);
        return model ? row : row with { Model = null };
    }
}
