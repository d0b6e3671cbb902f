using SatCluster.Remote;
using SatCluster.Silo.Api;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;
using SatCluster.Workbench.Batches;

namespace SatCluster.Client.Commands;

/// <summary>Has a cluster solve a command's own formula, as a job that is cancelled with the command.</summary>
internal sealed class RemoteEncoding(ClusterClient cluster, JobOptions options, string name)
{
    public SolveResult Solve(Formula formula, CancellationToken cancellation) =>
        SolveAsync(formula, cancellation).GetAwaiter().GetResult();

    private async Task<SolveResult> SolveAsync(Formula formula, CancellationToken cancellation)
    {
        using var text = new MemoryStream();
        DimacsWriter.Write(text, formula, cancellation);

        // A request under way gets a moment to finish, lest its job be left running.
        using var late = new Grace(TimeSpan.FromSeconds(3), cancellation);
        var source = FormulaSource.FromBytes(name, text.ToArray());
        Receipt job = await cluster.SubmitAsync(source, options, idempotencyKey: null, late.Token);
        try
        {
            JobRow row = await cluster.WaitAsync(job.Id, cancellation);
            return row.Error is null ? row.ToResult() : throw new IOException($"job {job.Id} failed: {row.Error}");
        }
        catch (OperationCanceledException)
        {
            await cluster.CancelJobAsync(job.Id, late.Token);
            throw;
        }
    }
}
