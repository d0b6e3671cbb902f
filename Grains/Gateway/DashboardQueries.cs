using SatCluster.Grains.Common;
using SatCluster.Grains.Interfaces.Execution;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Interfaces.Monitoring;
using SatCluster.Grains.Monitoring;
using SatCluster.Grains.Storage;

namespace SatCluster.Grains.Gateway;

/// <summary>A gateway's answers to those who watch, and who ask the same every second.</summary>
internal sealed class DashboardQueries(IJobStore store, Records records, IGrainFactory grains)
{
    private static readonly TimeSpan HomePatience = TimeSpan.FromSeconds(1);

    private readonly Memo _memo = new(longest: TimeSpan.FromSeconds(15), TimeProvider.System);

    /// <summary>Lets a user see at once what they have just changed.</summary>
    public void Forget() => _memo.Clear();

    public Task<JobCounts> CountJobsAsync() => _memo.GetAsync(nameof(JobCounts), store.CountJobsAsync);

    public Task<Rows<BatchProgress>> BrowseBatchesAsync(long offset, int limit)
    {
        Arguments.CheckPage(offset, limit);
        return _memo.GetAsync((offset, limit), () => store.Survey.BrowseBatchesAsync(offset, limit));
    }

    public async Task<BatchProgress> GetProgressAsync(string batch) =>
        await _memo.GetAsync(
            (nameof(BatchProgress), Arguments.Id("batch", batch)), () => store.Survey.GetProgressAsync(batch))
        ?? throw Arguments.NotFound("batch", batch);

    public async Task<CactusPoint[]> GetCactusAsync(string batch)
    {
        CactusPoint[] points = await _memo.GetAsync(
            (nameof(CactusPoint), Arguments.Id("batch", batch)), () => store.Survey.GetCactusAsync(batch));
        if (points.Length == 0)
            await GetProgressAsync(batch);
        return points;
    }

    /// <summary>Only the choice of jobs may be old. Their rows are read afresh.</summary>
    public async Task<Rows<StoredJob>> SearchAsync(JobSearch search)
    {
        Arguments.Check(search);
        Rows<string> found = await _memo.GetAsync(
            (search with { Statuses = [] }, string.Join(' ', search.Statuses)), () => store.Survey.SearchAsync(search));
        if (found.Total == 0 && search.Batch is { } batch)
            await GetProgressAsync(batch);

        Dictionary<string, StoredJob> jobs = (await store.GetJobsAsync(found.Items)).ToDictionary(job => job.Id);
        return new Rows<StoredJob>([.. found.Items.Where(jobs.ContainsKey).Select(id => jobs[id])], found.Total);
    }

    /// <summary>From the job's home while it runs, and else as it was last stored.</summary>
    public async Task<JobStory> GetStoryAsync(StoredJob job)
    {
        if (job.Owner is { } home
            && await grains.Coordinator(SiloAddress.FromParsableString(home), job.Claim).GetStory()
                .WithinAsync(HomePatience) is { } live)
        {
            return live;
        }

        // A job that has ended since its row was read may have its story in the new row.
        StoredJob latest = job.Owner is not null && await store.GetJobsAsync([job.Id]) is [var row] ? row : job;
        byte[]? bytes = latest.Outcome is null ? null : records.Read<JobOutcome>(latest.Outcome).Story;
        bytes ??= await store.GetIntactPartAsync(job.Id, PartKey.Story);
        return bytes is null ? JobStory.Empty : records.Read<JobStory>(bytes);
    }
}
