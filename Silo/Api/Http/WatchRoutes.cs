using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using SatCluster.Remote;
using SatCluster.Silo.Api.Watching;
using SatCluster.Silo.Rows;

namespace SatCluster.Silo.Api.Http;

/// <summary>The routes that show the cluster, its batches and its jobs at work.</summary>
internal sealed class WatchRoutes(WatchApi api)
{
    public void MapTo(RouteGroupBuilder routes)
    {
        routes.MapGet("cluster/activity", GetActivityAsync).WithTags("cluster").WithName("getActivity")
            .WithSummary("Throughput, the queue and each silo's load, with history")
            .TakesSpan();

        RouteGroupBuilder batches = routes.MapGroup("batches").WithTags("batches");
        batches.MapGet("progress", BrowseAsync).WithName("listProgress")
            .WithSummary("How far each batch has come, the newest first")
            .TakesWindow();
        batches.MapGet("{id}/progress", api.GetProgressAsync).WithName("getProgress")
            .WithSummary("A batch, with its rate and its time left");
        batches.MapGet("{id}/cactus", api.GetCactusAsync).WithName("getCactus")
            .WithSummary("How many of a batch's jobs were solved within each time");
        batches.MapGet("{id}/rerun", PreviewRerunAsync).WithName("previewRerun")
            .WithSummary("How many of a batch's jobs a rerun would take, and their timeouts")
            .Takes("limit", "integer", "Count no further than this");

        RouteGroupBuilder jobs = routes.MapGroup("jobs").WithTags("jobs");
        jobs.MapGet("search", SearchAsync).WithName("searchJobs").WithSummary("A sorted and filtered page of rows")
            .TakesSearch();
        jobs.MapGet("export", ExportAsync).WithName("exportJobs").WithSummary("Rows as CSV, in order of submission")
            .Produces<string>(contentType: "text/csv")
            .TakesFilters();
        jobs.MapGet("{id}/detail", api.GetDetailAsync).WithName("getDetail")
            .WithSummary("A job's row with its phases, the top of its cube tree, its workers and its sharing");
    }

    private Task<ClusterActivity> GetActivityAsync(HttpRequest request, CancellationToken cancellation) =>
        api.GetActivityAsync(request.Span(), after: null, cancellation);

    private Task<Table<BatchStanding>> BrowseAsync(HttpRequest request, CancellationToken cancellation) =>
        api.BrowseBatchesAsync(request.Offset(), request.Limit(), cancellation);

    private Task<RerunPreview> PreviewRerunAsync(string id, HttpRequest request, CancellationToken cancellation) =>
        (request.Value<int>("limit", "a whole number") ?? int.MaxValue) is > 0 and var limit
            ? api.PreviewRerunAsync(id, limit, cancellation)
            : throw Checks.Invalid("limit must be more than 0");

    private Task<Table<JobRow>> SearchAsync(HttpRequest request, CancellationToken cancellation) =>
        api.SearchAsync(request.Search(), cancellation);

    private async Task ExportAsync(HttpRequest request, HttpResponse response, CancellationToken cancellation)
    {
        using var pending = new MemoryStream();
        using var csv = new CsvRowWriter(pending);
        await foreach (IEnumerable<JobRow> page in api.ListAllAsync(request.Search(), cancellation))
        {
            if (!response.HasStarted)
            {
                response.ContentType = "text/csv; charset=utf-8";
                response.Headers.ContentDisposition = "attachment";
            }

            foreach (JobRow row in page)
                csv.Write(row.ToResultRow(row.Proof));
            await response.Body.WriteAsync(pending.GetBuffer().AsMemory(0, (int)pending.Length), cancellation);
            pending.SetLength(0);
        }
    }
}
