using System.Runtime.CompilerServices;
using SatCluster.Grains.Interfaces.Gateway;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Interfaces.Monitoring;
using SatCluster.Remote;

namespace SatCluster.Silo.Api.Watching;

/// <summary>The calls by which one watches a cluster, in the API's types.</summary>
internal sealed class WatchApi(IGatewaySource source, LocalRun? local)
{
    public async Task<ClusterActivity> GetActivityAsync(
        TimeSpan span, DateTimeOffset? after, CancellationToken cancellation)
    {
        Overview overview = await source.CallAsync(gateway => gateway.GetOverview(span, after), cancellation);
        var activity = ClusterActivity.Of(overview);
        return activity with { Jobs = local?.Complete(activity.Jobs) ?? activity.Jobs };
    }

    public async Task<Table<BatchStanding>> BrowseBatchesAsync(long offset, int limit, CancellationToken cancellation)
    {
        Rows<BatchProgress> rows =
            await source.CallAsync(gateway => gateway.BrowseBatches(offset, limit), cancellation);
        return new Table<BatchStanding>(Array.ConvertAll(rows.Items, StandingOf), rows.Total);
    }

    public async Task<BatchStanding> GetProgressAsync(string id, CancellationToken cancellation) =>
        StandingOf(await source.OnBatchAsync(id, (gateway, batch) => gateway.GetBatchProgress(batch), cancellation));

    public async Task<Table<CactusStep>> GetCactusAsync(string id, CancellationToken cancellation)
    {
        CactusPoint[] points =
            await source.OnBatchAsync(id, (gateway, batch) => gateway.GetCactus(batch), cancellation);
        points = local?.Complete(id, points) ?? points;
        return new Table<CactusStep>(
            Array.ConvertAll(points, point => new CactusStep(point.Solved, point.Seconds)),
            points.LastOrDefault().Solved);
    }

    /// <summary>Only a job's request says whether its input was read, so each unsolved job is looked at.</summary>
    public async Task<RerunPreview> PreviewRerunAsync(string batch, int limit, CancellationToken cancellation)
    {
        var preview = new RerunPreview(0, 0, null, null);
        foreach (JobStatus status in (JobStatus[])[JobStatus.Unknown, JobStatus.Cancelled, JobStatus.Error])
        {
            await foreach (JobView[] page in PagesOfAsync(new JobFilter(batch, status), cancellation))
            {
                foreach (JobView job in page.Where(job => job.Spec.Error is null))
                {
                    preview = preview.With(job.Spec.Options.Timeout);
                    if (preview.Jobs == limit)
                        return preview;
                }
            }
        }

        return preview;
    }

    public async Task<Table<JobRow>> SearchAsync(JobSearch search, CancellationToken cancellation)
    {
        search = search with { Batch = await IdOfAsync(search.Batch, cancellation) };
        Rows<JobView> rows = await source.CallAsync(gateway => gateway.SearchJobs(search), cancellation);

        // The rows are newer than their choice, so a job may have moved on.
        return new Table<JobRow>([.. RowsThatFit(rows.Items, search)], rows.Total);
    }

    public async Task<JobAccount> GetDetailAsync(string id, CancellationToken cancellation) =>
        JobAccount.Of(await source.OnJobAsync(id, (gateway, job) => gateway.GetJobDetail(job), cancellation));

    /// <summary>
    /// All that pass the search's filters, a page at a time. They come in order of submission, the only order in which
    /// no job can move between pages.
    /// </summary>
    public IAsyncEnumerable<IEnumerable<JobRow>> ListAllAsync(JobSearch search, CancellationToken cancellation)
    {
        var filter = new JobFilter(search.Batch, search.Statuses is [var only] ? only : null)
        {
            Latest = search.Latest,
            Owner = search.Owner,
            Name = search.Name,
            Since = search.Since,
            Until = search.Until,
        };
        return PagesOfAsync(filter, cancellation).Select(page => RowsThatFit(page, search));
    }

    private static IEnumerable<JobRow> RowsThatFit(JobView[] jobs, JobSearch search) =>
        jobs.Where(job => search.Statuses is [] || search.Statuses.Contains(job.Status)).Select(job => job.ToRow());

    private async IAsyncEnumerable<JobView[]> PagesOfAsync(
        JobFilter filter, [EnumeratorCancellation] CancellationToken cancellation)
    {
        filter = filter with { Batch = await IdOfAsync(filter.Batch, cancellation) };
        for (long? next = 0; next is { } after;)
        {
            Page<JobView> page =
                await source.CallAsync(gateway => gateway.ListJobs(filter, after, IGatewayGrain.MaxJobs), cancellation);
            next = page.Next;
            yield return page.Items;
        }
    }

    private async Task<string?> IdOfAsync(string? batch, CancellationToken cancellation) =>
        batch is null ? null : await source.OnBatchAsync(batch, (_, id) => Task.FromResult(id), cancellation);

    private BatchStanding StandingOf(BatchProgress progress)
    {
        var standing = BatchStanding.Of(progress);
        return local?.Complete(standing) ?? standing;
    }
}
