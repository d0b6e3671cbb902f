using System.Diagnostics;
using SatCluster.Grains.Common;
using SatCluster.Grains.Execution.Nodes;
using SatCluster.Grains.Interfaces.Gateway;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Interfaces.Monitoring;
using SatCluster.Grains.Interfaces.People;
using SatCluster.Grains.Monitoring.Telemetry;
using SatCluster.Grains.Storage;

namespace SatCluster.Grains.Gateway;

/// <summary>Queues jobs: those that callers submit, and those of a rerun.</summary>
internal sealed class Intake(
    IJobStore store, Records records, NodeSettings settings, SiloMetrics metrics, LentFormulas loans, Lookup lookup)
{
    public async Task<string[]> SubmitAsync(Caller caller, Submission[] jobs)
    {
        Arguments.Count(jobs.Length);
        foreach (Submission job in jobs)
        {
            Arguments.Check(job);
            Arguments.CheckQuota(caller, job.Spec.DiskQuota, settings.DiskQuota);
        }

        // A job that an admin adds to a user's batch is that user's.
        Dictionary<string, string> owners = [];
        foreach (string batch in jobs.Select(job => job.Spec.Batch).OfType<string>().Distinct())
        {
            owners[batch] = (await store.GetBatchTermsAsync(batch))?.Owner ?? caller.Name;
            Arguments.CheckOwner(caller, owners[batch], $"batch {batch}");
        }

        return await QueueAsync(Array.ConvertAll(
            jobs, job => ToNewJob(caller, job, job.Spec.Batch is { } batch ? owners[batch] : caller.Name)));
    }

    /// <summary>Every id follows from the rerun's key, so a step may be repeated.</summary>
    public async Task<RerunStep> RerunAsync(Caller caller, string batch, Rerun rerun, long after)
    {
        Arguments.CheckName(rerun.Name, rerun.IdempotencyKey ?? "");
        (string owner, _) = await lookup.OwnBatchAsync(caller, batch);
        string copy = Arguments.NewId($"rerun of {batch}", rerun.IdempotencyKey, owner);
        Page<StoredJob> page = await store.Survey.ListUnsolvedAsync(batch, after, IGatewayGrain.MaxJobs);
        NewJob[] jobs = [.. page.Items.Select(job => Again(caller, job, copy, rerun)).OfType<NewJob>()];
        if (jobs.Length > 0)
            await QueueAsync(jobs);
        else if (page.Next is null && await store.GetBatchTermsAsync(copy) is null)
            throw new GatewayException(Refusal.Conflict, $"batch {batch} has no unsolved job that could run again");
        return new RerunStep(copy, page.Next);
    }

    private async Task<string[]> QueueAsync(NewJob[] asked)
    {
        Activity?[] spans = Array.ConvertAll(asked, Spans.StartSubmission);
        try
        {
            IReadOnlyList<StoredJob> stored = await store.AddJobsAsync(
                [.. asked.Zip(spans, (job, span) => job with { Trace = span?.Id })], settings.QueueLimit);
            if (!asked.Zip(stored).All(pair => IsSame(pair.First, pair.Second)))
                throw new GatewayException(Refusal.Conflict, "the idempotency key belongs to a different submission");

            metrics.Submitted.Add(asked.Length);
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

    /// <summary>Another release may have written the same request in other bytes.</summary>
    private bool IsSame(NewJob asked, StoredJob stored) =>
        asked.Formula.Hash == stored.Formula.Hash && asked.Batch == stored.Batch && asked.Name == stored.Name
        && (asked.Request.AsSpan().SequenceEqual(stored.Request)
            || Rewritten(asked.Request).SequenceEqual(Rewritten(stored.Request)));

    private byte[] Rewritten(byte[] request) =>
        records.Write(records.ReadRequest(request) with { AnswerIds = null, Warnings = null });

    /// <summary>Null for an input that could not be read.</summary>
    private NewJob? Again(Caller caller, StoredJob job, string batch, Rerun rerun)
    {
        JobSpec spec = records.ViewOf(job).Spec;
        if (spec.Error is not null)
            return null;

        spec = spec with
        {
            Batch = batch,
            BatchName = rerun.Name,
            Priority = rerun.Priority ?? job.Priority,
            IdempotencyKey = $"{batch} {job.Id}",
            Options = spec.Options with { Timeout = rerun.Timeout ?? spec.Options.Timeout },
        };
        var again = new Submission(spec, job.Formula, Content: null);
        Arguments.Check(again);
        NewJob heir = ToNewJob(caller, again, job.User);
        return heir with { Predecessor = job, Precedence = rerun.Priority is null ? job.Precedence : heir.Precedence };
    }

    private NewJob ToNewJob(Caller caller, Submission job, string owner)
    {
        JobSpec spec = job.Spec;
        if (job.Formula.IsLent && loans.Find(job.Formula) is null)
            throw new GatewayException(Refusal.Invalid, "the formula has no chunk");

        // The rest of the spec has columns of its own.
        byte[] request = records.Write(spec with
        {
            Name = "",
            Batch = null,
            BatchName = null,
            Priority = 0,
            IdempotencyKey = null,
            DiskQuota = null,
        });
        string id = Arguments.NewId("job", spec.IdempotencyKey, owner);
        return new NewJob(id, spec.Name, spec.Batch, spec.Priority, job.Formula, request, job.Content)
        {
            BatchName = spec.BatchName,
            User = owner,
            Precedence = Arguments.Precedence(caller, spec.Priority),
            DiskQuota = spec.DiskQuota,
        };
    }
}
