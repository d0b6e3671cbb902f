using System.Diagnostics;
using SatCluster.Grains.Common;
using SatCluster.Grains.Execution.Nodes;
using SatCluster.Grains.Interfaces.Gateway;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Interfaces.Monitoring;
using SatCluster.Grains.Monitoring.Telemetry;
using SatCluster.Grains.Storage;

namespace SatCluster.Grains.Gateway;

/// <summary>Queues jobs: those that callers submit, and those of a rerun.</summary>
internal sealed class Intake(
    IJobStore store, Records records, NodeSettings settings, SiloMetrics metrics, LentFormulas loans)
{
    public async Task<string[]> SubmitAsync(Submission[] jobs)
    {
        Arguments.Count(jobs.Length);
        NewJob[] asked = Array.ConvertAll(jobs, ToNewJob);
        Activity?[] spans = Array.ConvertAll(asked, Spans.StartSubmission);
        try
        {
            IReadOnlyList<StoredJob> stored = await store.AddJobsAsync(
                [.. asked.Zip(spans, (job, span) => job with { Trace = span?.Id })], settings.QueueLimit);
            if (!asked.Zip(stored).All(pair => IsSame(pair.First, pair.Second)))
                throw new GatewayException(Refusal.Conflict, "the idempotency key belongs to a different submission");

            metrics.Submitted.Add(jobs.Length);
            return Array.ConvertAll(asked, job => job.Id);
        }
        catch (Exception exception)
        {
            Array.ForEach(spans, span => span?.SetStatus(ActivityStatusCode.Error, exception.Message));
            throw;
        }
        finally
        {
            Array.ForEach(spans, Spans.End);
        }
    }

    /// <summary>Every id follows from the rerun's key, so a step may be repeated.</summary>
    public async Task<RerunStep> RerunAsync(string batch, Rerun rerun, long after)
    {
        Arguments.CheckName(rerun.Name, rerun.IdempotencyKey ?? "");
        string copy = Arguments.NewId($"rerun of {Arguments.Id("batch", batch)}", rerun.IdempotencyKey);
        Page<StoredJob> page = await store.Survey.ListUnsolvedAsync(batch, after, IGatewayGrain.MaxJobs);
        Submission[] jobs =
            [.. page.Items.Select(job => Again(job, copy, rerun)).Where(job => job.Spec.Error is null)];
        if (jobs.Length > 0)
        {
            await SubmitAsync(jobs);
        }
        else if (page.Next is null && await store.GetBatchAsync(copy) is null)
        {
            throw await store.GetBatchAsync(batch) is null
                ? Arguments.NotFound("batch", batch)
                : new GatewayException(Refusal.Conflict, $"batch {batch} has no unsolved job that could run again");
        }

        return new RerunStep(copy, page.Next);
    }

    /// <summary>Another release may have written the same request in other bytes.</summary>
    private bool IsSame(NewJob asked, StoredJob stored) =>
        asked.Formula.Hash == stored.Formula.Hash && asked.Batch == stored.Batch && asked.Name == stored.Name
        && (asked.Request.AsSpan().SequenceEqual(stored.Request)
            || Rewritten(asked.Request).SequenceEqual(Rewritten(stored.Request)));

    private byte[] Rewritten(byte[] request) =>
        records.Write(records.ReadRequest(request) with { AnswerIds = null, Warnings = null });

    private Submission Again(StoredJob job, string batch, Rerun rerun)
    {
        JobSpec spec = records.ReadRequest(job.Request);
        spec = spec with
        {
            Name = job.Name,
            Batch = batch,
            BatchName = rerun.Name,
            Priority = rerun.Priority ?? job.Priority,
            IdempotencyKey = $"{batch} {job.Id}",
            Options = spec.Options with { Timeout = rerun.Timeout ?? spec.Options.Timeout },
        };
        return new Submission(spec, job.Formula, Content: null);
    }

    private NewJob ToNewJob(Submission job)
    {
        Arguments.Check(job);
        JobSpec spec = job.Spec;
        if (job.Formula.IsLent && loans.Find(job.Formula) is null)
            throw new GatewayException(Refusal.Invalid, "the formula has no chunk");

        // The rest of the spec has columns of its own.
        byte[] request = records.Write(
            spec with { Name = "", Batch = null, BatchName = null, Priority = 0, IdempotencyKey = null });
        string id = Arguments.NewId("job", spec.IdempotencyKey);
        return new NewJob(id, spec.Name, spec.Batch, spec.Priority, job.Formula, request, job.Content)
        {
            BatchName = spec.BatchName,
        };
    }
}
