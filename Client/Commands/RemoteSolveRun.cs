using System.CommandLine;
using System.Net;
using SatCluster.Client.Arguments;
using SatCluster.Client.Terminal;
using SatCluster.Remote;
using SatCluster.Silo.Api;
using SatCluster.Silo.CommandLine;
using SatCluster.Silo.Inputs;
using SatCluster.Silo.Rows;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Proofs;
using SatCluster.Solver.Proofs.Assembling;
using SatCluster.Workbench.Batches;
using SatCluster.Workbench.Batches.OnCluster;
using SatCluster.Workbench.Inputs;

namespace SatCluster.Client.Commands;

/// <summary>Has a cluster solve one formula, and prints what a local run would. A signal cancels the job.</summary>
internal sealed class RemoteSolveRun(string file, ReadOptions reading, SolveOptions options, CubesFile? cubes)
{
    private static readonly TimeSpan LookInterval = TimeSpan.FromSeconds(1);

    /// <summary>That of <c>--progress</c>.</summary>
    public TimeSpan? ProgressInterval { get; init; }

    public string? CubeLogPath { get; init; }

    /// <summary>Prints the job's id once it is stored, and leaves it to the cluster.</summary>
    public int Detach(ServerFlags server, ParseResult parsed, bool asJson)
    {
        JobOptions job = JobFrom(server, parsed);
        using var signal = new StopSignal();
        using ClusterClient cluster = server.Connect(parsed, Messages.Warning);
        Receipt receipt = SubmitAsync(cluster, job, signal.Token).GetAwaiter().GetResult()
            ?? throw new OperationCanceledException();
        string id = receipt.Id;
        Messages.Note($"satcluster: the job is stored; 'satcluster jobs results {id} --wait' gets its row");
        if (job.Proof)
            Messages.Warning("--detach writes no proof; the cluster keeps it for 'satcluster jobs results --proofs'");
        if (job.CubeLog)
            Messages.Warning("--detach writes no cube log; the cluster keeps it for 'satcluster jobs cubes --log'");
        StandardOutput.WriteLine(asJson ? $$"""{"id":"{{id}}"}""" : id);
        return ExitCodes.Success;
    }

    public int Print(ServerFlags server, ParseResult parsed, bool asRow)
    {
        JobOptions job = JobFrom(server, parsed);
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
        if (row is { Status: JobState.Unknown } && row.Seconds >= options.Timeout?.TotalSeconds)
            Messages.Note($"satcluster: its work is kept; 'satcluster jobs resume {row.Id}' has it go on");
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

    private JobOptions JobFrom(ServerFlags server, ParseResult parsed) =>
        server.JobFrom(parsed, options, reading, options.ProofPath is not null) with { CubeLog = CubeLogPath != null };

    private async Task<JobRow> WatchAsync(ClusterClient cluster, string id, CancellationToken stop)
    {
        using var progress = new ProgressLine(ProgressInterval, first: "queued");
        Task<JobRow> ending = cluster.WaitAsync(id, stop);
        TimeSpan pause = ProgressInterval < LookInterval ? ProgressInterval.Value : LookInterval;
        for (bool wasPaused = false; await Task.WhenAny(ending, Task.Delay(pause, stop)) != ending;)
        {
            JobRow row = await cluster.GetJobAsync(id, stop);
            if (row.Status == JobState.Paused && !wasPaused)
                Messages.Warning($"the job is paused ({row.Reason}); 'satcluster jobs resume {id}' has it go on");
            wasPaused = row.Status == JobState.Paused;
            progress.Report(row);
        }

        return await ending;
    }

    /// <summary>Null if a signal came before the job was stored.</summary>
    private async Task<JobRow?> SolveAsync(ClusterClient cluster, JobOptions job, CancellationToken stop)
    {
        if (options.ProofPath is not null)
            ProofFile.EnsureWritable(options.ProofPath);
        if (await SubmitAsync(cluster, job, stop) is not { Id: var id })
            return null;

        using var late = new Grace(RemoteBatch.StopGrace, stop);
        try
        {
            JobRow row = await EndAsync(id, late.Token);
            if (row.Proof is not null)
                RemoteRows.FetchProof(cluster, id, options.ProofPath!, late.Token);
            if (CubeLogPath is not null)
            {
                WholeFile.Write(
                    CubeLogPath, "cube log", log => cluster.DownloadCubeLogAsync(id, log, late.Token).Wait(late.Token));
            }

            return row;
        }
        catch (Exception failure) when (failure is not ClusterException { StatusCode: HttpStatusCode.NotFound })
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
            Receipt receipt = await cluster.SubmitAsync(parcel.Formula, job, idempotencyKey: null, late.Token);
            foreach (string warning in receipt.Warnings)
                Messages.Warning(warning);
            return receipt;
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            return null;
        }
    }
}
