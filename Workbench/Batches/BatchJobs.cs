using SatCluster.Silo.Hosting;
using SatCluster.Silo.Inputs;
using SatCluster.Silo.Rows;
using SatCluster.Solver.Jobs;
using SatCluster.Workbench.Inputs;

namespace SatCluster.Workbench.Batches;

/// <summary>Takes each input to its row. Whatever goes wrong with one input ends in that row.</summary>
internal sealed class BatchJobs(BatchPlan plan, LocalQueue silo, DataFolder? store, CancellationToken stop)
{
    private readonly RowOptions _options = new(plan.Solving, plan.Reading);
    private readonly ProofFolder? _proofs =
        plan.ProofFolder is null ? null : new ProofFolder(plan.ProofFolder, plan.Solving.ProofFormat);

    public BatchJob Read(BatchInput input)
    {
        var row = new ResultRow(input.Name, _options);
        var read = new TimedRead(plan.Solving.Timeout);
        try
        {
            read.Run(input.Open, input.Name, plan.Reading, hash: true, stop);
            row = read.Stopped is { } stopped
                ? row.With(stopped, read.Elapsed, proofPath: null)
                : row with { Id = _options.IdOf(read.Hash!) };
        }
        catch (Exception exception)
        {
            row = row.With(exception) with { Seconds = read.Elapsed.TotalSeconds };
        }

        return new BatchJob(row, read);
    }

    /// <summary>Looks in the store on the calling thread, and returns once the job is on its way to the silo.</summary>
    public async Task<ResultRow> SolveAsync(BatchJob job)
    {
        (ResultRow row, TimedRead read) = job;
        if (read.Formula is not { } formula)
            return row;

        try
        {
            SolveOptions options = plan.Solving with { ProofPath = _proofs?.PathFor(row.File) };
            if (store?.Reuse(row.Id!, formula, options, stop) is { } reused)
            {
                row = row.With(reused, options.ProofPath);
            }
            else
            {
                LocalJob? work = store?.WorkOf(read.Hash!, options, plan.Reading);
                SolveResult result = await silo.SolveAsync(row.File, formula, read.Remaining(options), stop, work)
                    .ConfigureAwait(false);
                row = row.With(result, read.Elapsed, options.ProofPath);
            }

            // Such a proof is from what the file held before.
            if (row.Status == RowStatus.Sat && options.ProofPath is not null)
                File.Delete(options.ProofPath);
            return row;
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            return row.With(SolveResult.Stopped(StopCause.Cancelled), read.Elapsed, proofPath: null);
        }
        catch (Exception exception)
        {
            return job.Row.With(exception);
        }
    }
}

/// <summary>An input that has been read. If that gave no formula, the row is already complete.</summary>
internal sealed record BatchJob(ResultRow Row, TimedRead Read)
{
    /// <summary>About the memory that the formula takes.</summary>
    public long Bytes =>
        Read.Formula is { Clauses: var clauses } ? sizeof(int) * ((long)clauses.LiteralCount + clauses.Count) : 0;
}
