using System.Text;
using SatCluster.Remote;
using SatCluster.Remote.Wire;
using SatCluster.Silo.Api;
using SatCluster.Silo.CommandLine;
using SatCluster.Solver.Enumeration;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;
using SatCluster.Workbench.Batches;

namespace SatCluster.Client.Commands;

/// <summary>Has a cluster run a command's own formula, as a job that is cancelled with the command.</summary>
internal sealed class RemoteJob(ClusterClient cluster, JobOptions options, string name)
{
    /// <param name="formula">What to run.</param>
    /// <param name="cancellation">Cancels the job.</param>
    /// <param name="comments">Go into the formula's text, which has room for a projection of any length.</param>
    /// <param name="listed">Takes the models of a listing as they come.</param>
    public SolveResult Run(
        Formula formula, string comments, Action<ListedModels>? listed, CancellationToken cancellation) =>
        RunAsync(formula, comments, listed, cancellation).GetAwaiter().GetResult();

    private async Task<SolveResult> RunAsync(
        Formula formula, string comments, Action<ListedModels>? listed, CancellationToken cancellation)
    {
        using var text = new MemoryStream();
        text.Write(Encoding.ASCII.GetBytes(comments));
        DimacsWriter.Write(text, formula, cancellation);

        // A request under way gets a moment to finish, lest its job be left running.
        using var late = new Grace(TimeSpan.FromSeconds(3), cancellation);
        var source = FormulaSource.FromBytes(name, text.ToArray());
        Receipt job = await cluster.SubmitAsync(source, options, idempotencyKey: null, late.Token);
        JobRow row;
        try
        {
            if (listed is not null)
            {
                await foreach (ModelPage page in cluster.FollowModelsAsync(job.Id, cancellation))
                    listed(ListedModels.FromDigits([.. page.Variables], page.Models));
            }

            row = await cluster.WaitAsync(job.Id, cancellation);
        }
        catch (Exception failure) when (failure is not ClusterException { IsTransient: true })
        {
            await cluster.CancelJobAsync(job.Id, late.Token);
            throw;
        }

        if (row.Warning is not null)
            Messages.Warning(row.Warning);
        return row.Error is null ? row.ToResult() : throw new IOException($"job {job.Id} failed: {row.Error}");
    }
}
