using System.Diagnostics;
using SatCluster.Grains.Common;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Interfaces.People;
using SatCluster.Grains.Interfaces.Scheduling;
using SatCluster.Grains.Storage;
using SatCluster.Solver.Jobs;

namespace SatCluster.Grains.Gateway;

/// <summary>Finds the jobs and batches that callers name, and sees that they are theirs.</summary>
internal sealed class Lookup(IJobStore store, Records records, IGrainFactory grains)
{
    public static readonly TimeSpan SchedulerPatience = TimeSpan.FromSeconds(1);

    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan FalseAlarmPause = TimeSpan.FromMilliseconds(50);

    public ISchedulerGrain Scheduler => grains.GetGrain<ISchedulerGrain>(0);

    public async Task<StoredJob> JobAsync(string id) =>
        await store.GetJobsAsync([Arguments.Id("job", id)]) is [var job] ? job : throw Arguments.NotFound("job", id);

    public async Task<StoredJob> OwnJobAsync(Caller caller, string id)
    {
        StoredJob job = await JobAsync(id);
        Arguments.CheckOwner(caller, job.User, $"job {id}");
        return job;
    }

    public async Task<BatchView> BatchAsync(string id) =>
        await store.GetBatchAsync(Arguments.Id("batch", id)) ?? throw Arguments.NotFound("batch", id);

    public async Task<(string Owner, bool IsCancelled)> OwnBatchAsync(Caller caller, string id)
    {
        (string owner, bool isCancelled) =
            await store.GetBatchTermsAsync(Arguments.Id("batch", id)) ?? throw Arguments.NotFound("batch", id);
        Arguments.CheckOwner(caller, owner, $"batch {id}");
        return (owner, isCancelled);
    }

    public async Task<JobView> ViewAsync(string id) => (await ViewsAsync([await JobAsync(id)]))[0];

    public async Task<JobView[]> ViewsAsync(IReadOnlyList<StoredJob> jobs)
    {
        LiveJob[] live = await LiveAsync(jobs);
        return [.. jobs.Select(records.ViewOf).Select(view => live.FirstOrDefault(job => job.Id == view.Id) is { } job
            ? view with { Progress = job.Progress, Workers = job.Workers }
            : view)];
    }

    /// <summary>Of those that run; none if the scheduler is slow to answer.</summary>
    public async Task<LiveJob[]> LiveAsync(IEnumerable<StoredJob> jobs)
    {
        string[] running = [.. jobs.Where(job => job.Status == JobStatus.Running).Select(job => job.Id)];
        return running.Length == 0 ? [] : await Scheduler.GetLive(running).WithinAsync(SchedulerPatience) ?? [];
    }

    public async Task<JobView[]> WaitAsync(string[] ids, TimeSpan patience, WaitFor also)
    {
        Arguments.Count(ids.Length);
        ids = [.. ids.Select(id => Arguments.Id("job", id)).Distinct()];
        long start = Stopwatch.GetTimestamp();
        for (int round = 0; ; round++)
        {
            JobView[] over = OverOf(ids, await store.GetJobsAsync(ids), also);
            TimeSpan left = (patience < LongestWait ? patience : LongestWait) - Stopwatch.GetElapsedTime(start);
            if (over.Length > 0 || left <= TimeSpan.Zero)
                return over;

            if (round > 0)
                await Task.Delay(FalseAlarmPause);
            await Scheduler.WaitForEnd(ids).WithinAsync(left < SchedulerPatience ? left : SchedulerPatience);
        }
    }

    public async Task<Named> ResolveAsync(string text, Sought among)
    {
        Arguments.CheckName(text, idempotencyKey: null);
        string kind = among switch { Sought.Job => "job", Sought.Batch => "batch", _ => "job or batch" };
        List<Named> found = [];

        // A whole id is never ambiguous, and takes no search through the names.
        if (Arguments.IsId(text) && among != Sought.Batch && await store.GetJobsAsync([text]) is [_])
            return new Named(text, IsBatch: false);
        if (Arguments.IsId(text) && among != Sought.Job && await store.GetBatchTermsAsync(text) is not null)
            return new Named(text, IsBatch: true);

        string? prefix = Arguments.IsIdPrefix(text) ? text : null;
        if (among != Sought.Job)
            found.AddRange(await store.Survey.FindAsync(text, prefix, isBatch: true));
        if (among != Sought.Batch)
            found.AddRange(await store.Survey.FindAsync(text, prefix, isBatch: false));
        return found switch
        {
            [var only] => only,
            [] => throw new GatewayException(
                Refusal.NotFound,
                Arguments.IsId(text)
                    ? $"there is no {kind} {text}"
                    : $"no {kind} has that name or an id that starts so"),
            _ => throw new GatewayException(
                Refusal.Conflict,
                $"more than one {kind} has that name or such an id, as "
                + string.Join(", ", found.Select(each => $"{(each.IsBatch ? "batch" : "job")} {each.Id}"))),
        };
    }

    private JobView[] OverOf(string[] ids, IReadOnlyList<StoredJob> jobs, WaitFor also)
    {
        string[] missing = jobs.Count == ids.Length ? [] : [.. ids.Except(jobs.Select(job => job.Id))];
        if (missing is [var first, ..] && !also.HasFlag(WaitFor.Deleted))
            throw Arguments.NotFound("job", first);

        return
        [
            .. jobs.Where(
                job => job.Ended is not null && (job.Status != JobStatus.Paused || also.HasFlag(WaitFor.Paused)))
                .Select(records.ViewOf),
            .. missing.Select(id => new JobView(id, new JobSpec("", SolveOptions.Default), JobStatus.Cancelled)
            {
                Result = Records.CancelledAt(default),
                Error = "the job was deleted",
            }),
        ];
    }
}
