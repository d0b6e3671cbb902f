using System.CommandLine;
using SatCluster.Client.Arguments;
using SatCluster.Client.Terminal;
using SatCluster.Remote;
using SatCluster.Silo.Api;
using SatCluster.Silo.CommandLine;
using SatCluster.Silo.Inputs;
using SatCluster.Silo.Rows;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Proofs.Assembling;
using SatCluster.Workbench.Batches;
using SatCluster.Workbench.Batches.OnCluster;
using SatCluster.Workbench.Inputs;

namespace SatCluster.Client.Commands;

/// <summary>Has a cluster solve one formula, and prints what a local run would. A signal cancels the job.</summary>
internal sealed class RemoteSolveRun(string file, ReadOptions reading, SolveOptions options, CubesFile? cubes)
{
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromSeconds(1);

    public int Print(ServerFlags server, ParseResult parsed, bool asRow)
    {
        JobOptions job = server.JobFrom(parsed, options, reading, proof: options.ProofPath is not null);
        using var signal = new StopSignal();
        using ClusterClient cluster = server.Connect(parsed, Messages.Warning);
        var own = new ResultRow(file, new RowOptions(options, reading, cubes?.Path));
        JobRow? row;
        try
        {
            row = SolveAsync(cluster, job, signal.Token).GetAwaiter().GetResult();
        }
        catch (Exception exception) when (asRow)
        {
            RowReport.Print(own.With(exception));
            throw;
        }

        if (row?.Warning is not null)
            Messages.Warning(row.Warning);
        SolveResult result = row?.ToResult() ?? SolveResult.Stopped(StopCause.Cancelled);
        if (asRow)
        {
            string? proof = row?.Proof is null ? null : options.ProofPath;
            RowReport.Print(
                row is null ? own.With(result, default, null) : row.ToResultRow(proof) with { File = file });
        }
        else if (row?.Error is null)
        {
            using var output = new StandardOutput();
            CompetitionReport.Write(output, formula: null, options, result, result.Elapsed);
        }

        if (row?.Error is null)
            return ExitCodes.Of(result.Verdict);

        Messages.Error(row.Error);
        return ExitCodes.Error;
    }

    private static async Task<JobRow> WatchAsync(ClusterClient cluster, string id, CancellationToken stop)
    {
        using var progress = new ProgressLine();
        Task<JobRow> ending = cluster.WaitAsync(id, stop);
        while (Messages.IsInteractive && await Task.WhenAny(ending, Task.Delay(ProgressInterval, stop)) != ending)
            progress.Report(await cluster.GetJobAsync(id, stop));
        return await ending;
    }

    /// <summary>Null if a signal came before the job was stored.</summary>
    private async Task<JobRow?> SolveAsync(ClusterClient cluster, JobOptions job, CancellationToken stop)
    {
        if (options.ProofPath is not null)
            ProofFile.EnsureWritable(options.ProofPath);
        if (await SubmitAsync(cluster, job, stop) is not { Id: var id } receipt)
            return null;

        foreach (string warning in receipt.Warnings)
            Messages.Warning(warning);

        using var late = new Grace(RemoteBatch.StopGrace, stop);
        try
        {
            JobRow row = await EndAsync(id, late.Token);
            if (row.Proof is not null)
                RemoteRows.FetchProof(cluster, id, options.ProofPath!, late.Token);
            return row;
        }
        catch (Exception failure)
        {
            throw new IOException($"{Failures.Describe(failure)}; the cluster knows the job as {id}", failure);
        }

        async Task<JobRow> EndAsync(string id, CancellationToken cancellation)
        {
            try
            {
                return await WatchAsync(cluster, id, stop);
            }
            catch (OperationCanceledException) when (stop.IsCancellationRequested)
            {
                // The job may have had its answer first.
                await cluster.CancelJobAsync(id, cancellation);
                return await cluster.WaitAsync(id, cancellation);
            }
        }
    }

    private async Task<Receipt?> SubmitAsync(ClusterClient cluster, JobOptions job, CancellationToken stop)
    {
        // A request under way gets a moment to finish, lest its job be left running.
        using var late = new Grace(Batch.ListingGrace, stop);
        try
        {
            var input = new BatchInput(
                InputPath.NameOf(file),
                cancellation => cubes?.JoinWith(file, cancellation) ?? InputPath.Open(file, cancellation));
            using Parcel parcel = Parcel.Of(input, reading.MaxBytes, stop);
            return await cluster.SubmitAsync(parcel.Formula, job, idempotencyKey: null, late.Token);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            return null;
        }
    }
}
