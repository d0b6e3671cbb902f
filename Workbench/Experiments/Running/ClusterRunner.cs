using System.Net;
using SatCluster.Remote;
using SatCluster.Silo.Api;
using SatCluster.Silo.Rows;
using SatCluster.Workbench.Batches;
using SatCluster.Workbench.Batches.OnCluster;
using SatCluster.Workbench.Experiments.Measuring;

namespace SatCluster.Workbench.Experiments.Running;

/// <summary>Makes each run a job on a cluster. A signal cancels the job.</summary>
internal sealed class ClusterRunner(Venue cluster, Journal journal, int parallel)
{
    private readonly string _machine =
        $"a cluster of {Digits.Count(cluster.Info.Silos.Count, "silo")} " +
        $"with {Digits.Count(cluster.Threads, "thread")}{LocalRunner.Company(parallel)}";

    /// <exception cref="ClusterException">The cluster is out of reach, or refuses the caller.</exception>
    public RunRecord Solve(PlannedRun run, CancellationToken stop)
    {
        try
        {
            JobRow row = SolveAsync(run, stop).GetAwaiter().GetResult();
            return RunRecord.Of(run, row.ToResultRow(proofPath: null), _machine) with
            {
                Conflicts = row.Statistics?.GetValueOrDefault("conflicts"),
                IsCrowded = !run.Variant.Configuration.IsSimulated && run.Variant.Workers * parallel > cluster.Threads,
            };
        }
        catch (ClusterException refusal)
            when (refusal.StatusCode is HttpStatusCode.BadRequest or HttpStatusCode.RequestEntityTooLarge)
        {
            return RunRecord.Of(run, RowStatus.Error, _machine) with { Error = refusal.Message };
        }
    }

    private async Task<JobRow> SolveAsync(PlannedRun run, CancellationToken stop)
    {
        // After a kill the same key finds the job that was left running. A recorded attempt makes for a new one.
        JobOptions options = cluster.JobOf(run.Options, run.Variant.Configuration.Reading);
        string key = PlannedRun.Digest(
            journal.Id, run.Key, run.Formula.Name, $"{options.Priority}", $"{journal.AttemptsAt(run)}");
        string path = run.Formula.Path;
        var formula = new FormulaSource(run.Formula.Name, new FileInfo(path).Length, () => File.OpenRead(path));

        // Requests under way get a moment to finish, lest a job be left running.
        using var late = new Grace(RemoteBatch.StopGrace, stop);
        Receipt job = await cluster.Client.SubmitAsync(formula, options, key, late.Token);
        try
        {
            return await cluster.Client.WaitAsync(job.Id, stop);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            return await cluster.Client.CancelJobAsync(job.Id, late.Token);
        }
    }
}
