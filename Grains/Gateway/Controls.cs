using System.Diagnostics;
using SatCluster.Grains.Common;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Interfaces.People;
using SatCluster.Grains.Interfaces.Scheduling;
using SatCluster.Grains.Storage;

namespace SatCluster.Grains.Gateway;

/// <summary>What an owner does to a job or a batch. Each change is stored, and then the scheduler is told.</summary>
internal sealed class Controls(IJobStore store, NodeSettings settings, Lookup lookup, DashboardQueries queries)
{
    private static readonly TimeSpan CheckpointPatience = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan LookInterval = TimeSpan.FromMilliseconds(50);

    public async Task CancelAsync(Caller caller, JobScope jobs)
    {
        await CheckOwnerAsync(caller, jobs);

        // A cancelled run stores nothing more, and its row is as old as its last checkpoint.
        StoredJob[] running = await RunningAsync(jobs);
        await Task.WhenAll(
            (await lookup.LiveAsync(running)).Join(running, live => live.Id, job => job.Id, KeepFigures));
        await Announce(store.CancelAsync(jobs));

        Task KeepFigures(LiveJob live, StoredJob job) => live.Progress.Ticks > job.Progress.Ticks
            ? store.PutPartsAsync(job.Claim, [], new Standing(live.Progress, job.Strikes))
            : Task.CompletedTask;
    }

    public async Task PrioritizeAsync(Caller caller, JobScope jobs, int priority)
    {
        await CheckOwnerAsync(caller, jobs);
        await Announce(store.PrioritizeAsync(jobs, priority, Arguments.Precedence(caller, priority)));
    }

    public async Task PauseAsync(Caller caller, JobScope jobs)
    {
        await CheckOwnerAsync(caller, jobs);
        await Announce(store.PauseAsync(jobs, $"paused by {caller.Name}"));
        for (long start = Stopwatch.GetTimestamp();
            Stopwatch.GetElapsedTime(start) < CheckpointPatience
            && (await RunningAsync(jobs)).Any(job => job.PauseReason is not null);)
        {
            await Task.Delay(LookInterval);
        }

        queries.Forget();
    }

    public async Task ResumeAsync(Caller caller, JobScope jobs, Resume how)
    {
        Arguments.Check(how);
        Arguments.CheckQuota(caller, how.DiskQuota, settings.DiskQuota);
        string? batch = jobs.Id;
        if (!jobs.IsBatch)
        {
            StoredJob job = await lookup.OwnJobAsync(caller, jobs.Id);
            batch = job.Status is JobStatus.Sat or JobStatus.Unsat or JobStatus.Error or JobStatus.Cancelled
                ? throw new GatewayException(
                    Refusal.Conflict, $"job {job.Id} has ended as {job.Status.ToString().ToLowerInvariant()} for good")
                : job.Batch;
        }

        if (batch is not null && (await lookup.OwnBatchAsync(caller, batch)).IsCancelled)
            throw new GatewayException(Refusal.Conflict, $"batch {batch} was cancelled");

        bool unknownToo = !jobs.IsBatch || how.Timeout is not null
            || await lookup.BatchAsync(jobs.Id) is { IsPaused: false, Jobs.Paused: 0 };
        await Announce(store.ResumeAsync(jobs, how, unknownToo));
    }

    public async Task DeleteAsync(Caller caller, JobScope jobs)
    {
        await CheckOwnerAsync(caller, jobs);
        await Announce(store.DeleteAsync(jobs));
    }

    private Task CheckOwnerAsync(Caller caller, JobScope jobs) =>
        jobs.IsBatch ? lookup.OwnBatchAsync(caller, jobs.Id) : lookup.OwnJobAsync(caller, jobs.Id);

    private async Task<StoredJob[]> RunningAsync(JobScope jobs) =>
    [
        .. jobs.IsBatch
            ? (await store.ListRunningAsync()).Where(job => job.Batch == jobs.Id)
            : (await store.GetJobsAsync([jobs.Id])).Where(job => job.Status == JobStatus.Running),
    ];

    private async Task Announce(Task change)
    {
        await change;
        queries.Forget();
        lookup.Scheduler.Changed().Ignore();
    }
}
