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
    private readonly Option _models;
    private readonly Option<string> _proofs;

    public ResultsCommand(ServerFlags server)
        : base("results", "Print the rows of a batch or a job. Exits 0, or 1 if any row is an error", server)
    {
        _id = AddId();
        _out = this.Valued("--out", "FILE", "Write them there instead: a .jsonl or .csv file");
        _wait = this.Switch("--wait", "Wait for the jobs that have not ended");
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

        string id = parsed.GetRequiredValue(_id);
        (bool models, bool wait) = (parsed.Has(_models), parsed.Has(_wait));
        IAsyncEnumerable<JobRow> results = await FindBatchAsync(cluster, id, stop) is null
            ? ((JobRow[])[await ResultOfAsync(cluster, id, models, wait, stop)]).ToAsyncEnumerable()
            : cluster.ResultsAsync(id, models, wait, stop);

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
            Messages.Warning($"{open} of the jobs are still queued or running; --wait waits for them");
        return errors > 0 ? ExitCodes.Error : ExitCodes.Success;
    }

    private static async Task<JobRow> ResultOfAsync(
        ClusterClient cluster, string id, bool model, bool wait, CancellationToken stop)
    {
        JobRow row = await cluster.GetJobAsync(id, stop);
        if (row.HasEnded ? model : wait)
            row = await cluster.WaitAsync(id, stop);
        return model ? row : row with { Model = null };
    }
}
