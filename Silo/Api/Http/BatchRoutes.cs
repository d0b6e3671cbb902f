using System.Net;
using System.Runtime.CompilerServices;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;
using SatCluster.Grains.Interfaces.People;
using SatCluster.Remote;
using SatCluster.Remote.Wire;
using SatCluster.Silo.Api.Watching;
using SatCluster.Silo.Guards;

namespace SatCluster.Silo.Api.Http;

/// <summary>The routes under <c>/api/v1/batches</c>.</summary>
internal sealed class BatchRoutes(GatewayApi api, LocalRun? local)
{
    public void MapTo(RouteGroupBuilder batches)
    {
        batches.MapPost("", CreateAsync).WithName("createBatch").WithSummary("Make an empty batch")
            .WithMetadata(Upload.Nothing)
            .Takes("name", "string", "What lists call it");
        batches.MapPost("jobs", StartAsync).WithName("startBatch")
            .WithSummary("Make a batch with each file of a form as a job. A refusal stores nothing")
            .WithMetadata(Upload.Form)
            .Takes("name", "string", "What lists call the batch")
            .TakesJobOptions();
        batches.MapGet("", ListAsync).WithName("listBatches").WithSummary("Batches in order of creation")
            .TakesOrigin()
            .TakesPaging();
        batches.MapGet("{id}", api.GetBatchAsync).WithName("getBatch").WithSummary("A batch, with counts of its jobs");
        batches.MapPost("{id}/jobs", AddAsync).WithName("addJobs")
            .WithSummary("Store each file of a form as a job, all or none. One that cannot be read ends as an error")
            .WithMetadata(Upload.Form)
            .TakesJobOptions();
        batches.MapPost("{id}/cancel", CancelAsync).WithName("cancelBatch")
            .WithSummary("Cancel the batch's jobs that have not ended. It takes no more");
        batches.MapPost("{id}/pause", api.PauseBatchAsync).WithName("pauseBatch")
            .WithSummary("Pause the batch's jobs that have not ended, and those that join it");
        batches.MapPost("{id}/resume", ResumeAsync).WithName("resumeBatch")
            .WithSummary("Resume its paused jobs; with a timeout, or if none is paused, also those that timed out")
            .TakesNewLimits();
        batches.MapDelete("{id}", DeleteAsync).WithName("deleteBatch").WithSummary("Delete a batch with all its jobs")
            .WithMetadata(new NotDuringLocalRun());
        batches.MapPost("{id}/announce", AnnounceAsync).WithName("announceJobs")
            .WithSummary("Say whether more jobs will be added. That lapses unless it is repeated once a minute")
            .Takes("arriving", "boolean", "True by default")
            .Takes("expected", "integer", "How many jobs the batch will have in all, if that is known");
        batches.MapPost("{id}/priority", PrioritizeAsync).WithName("prioritizeBatch")
            .WithSummary("Change the priority of the batch's jobs that have not ended")
            .TakesPriority();
        batches.MapPost("{id}/rerun", RerunAsync).WithName("rerunBatch")
            .WithSummary("Make a new batch of the jobs that ended as unknown, error or cancelled")
            .WithMetadata(Upload.Nothing)
            .Takes("name", "string", "What lists call the new batch")
            .Takes("timeout", "number", "Wall seconds for each job, in place of its own")
            .Takes("priority", "integer", "The priority of each job, in place of its own");
    }

    private static IAsyncEnumerable<FormulaSource> FilesOf(HttpRequest request, CancellationToken cancellation)
    {
        // RFC 2046 allows a boundary of up to 70 characters.
        if (request.GetTypedHeaders().ContentType is not { } type
            || HeaderUtilities.RemoveQuotes(type.Boundary).Value is not { Length: > 0 and <= 70 } boundary)
        {
            throw new ClusterException(
                HttpStatusCode.UnsupportedMediaType, "the body is multipart/form-data, as from curl -F formula=@FILE");
        }

        return FilesOf(new MultipartReader(boundary, request.Body, bufferSize: 64 << 10), cancellation);
    }

    private static async IAsyncEnumerable<FormulaSource> FilesOf(
        MultipartReader form, [EnumeratorCancellation] CancellationToken cancellation)
    {
        while (true)
        {
            using var content = new Spool();
            if (await NextFileAsync(form, content, cancellation) is not { } file)
                yield break;

            yield return file;
        }
    }

    private static async Task<FormulaSource?> NextFileAsync(
        MultipartReader form, Spool content, CancellationToken cancellation)
    {
        try
        {
            if (await form.ReadNextSectionAsync(cancellation) is not { } part)
                return null;

            ContentDispositionHeaderValue? about = part.GetContentDispositionHeader();
            string? name = about?.FileNameStar.Value
                ?? HeaderUtilities.UnescapeAsQuotedString(about?.FileName ?? "").Value;
            if (name is null or "" && about?.Name != FormulaContent.UnreadablePart)
                throw Checks.Invalid("each part of the form needs a filename; options go into the query string");

            await content.FillAsync(part.Body, cancellation);
            return content.ToSource(name ?? "", isUnreadable: about!.Name == FormulaContent.UnreadablePart);
        }
        catch (Exception fault) when (fault is InvalidDataException or (IOException and not BadHttpRequestException))
        {
            throw Checks.Invalid($"the form cannot be read: {fault.Message}");
        }
    }

    private async Task<Created<BatchInfo>> CreateAsync(HttpRequest request, CancellationToken cancellation)
    {
        BatchInfo batch = await api.CreateBatchAsync(
            request.Text("name") ?? "batch", request.IdempotencyKey(), cancellation);
        return TypedResults.Created($"/api/v1/batches/{batch.Id}", batch);
    }

    private async Task<Accepted<StartedBatch>> StartAsync(HttpRequest request, CancellationToken cancellation)
    {
        (string name, string key) = (request.Text("name") ?? "batch", request.IdempotencyKey() ?? $"{Guid.NewGuid()}");
        StartedBatch started =
            await api.StartBatchAsync(name, FilesOf(request, cancellation), request.JobOptions(), key, cancellation);
        return TypedResults.Accepted($"/api/v1/batches/{started.Batch.Id}", started);
    }

    private Task<Listing<BatchInfo>> ListAsync(HttpRequest request, CancellationToken cancellation) =>
        api.ListBatchesAsync(request.Filter(), request.Text("after"), request.Limit(), cancellation);

    private async Task<Accepted<Listing<Receipt>>> AddAsync(
        string id, HttpRequest request, CancellationToken cancellation)
    {
        IAsyncEnumerable<FormulaSource> files = FilesOf(request, cancellation);
        IReadOnlyList<Receipt> receipts =
            await api.AddAsync(id, files, request.JobOptions(), request.IdempotencyKey(), cancellation);
        return TypedResults.Accepted($"/api/v1/jobs?batch={id}", new Listing<Receipt>(receipts));
    }

    private Task<BatchInfo> CancelAsync(string id, HttpContext http, CancellationToken cancellation)
    {
        // A local run is the admin's, and must stop adding jobs first.
        if (http.Caller().Role == Role.Admin)
            local?.Cancel(id);
        return api.CancelBatchAsync(id, cancellation);
    }

    private Task<BatchInfo> ResumeAsync(string id, HttpRequest request, CancellationToken cancellation) =>
        api.ResumeBatchAsync(id, request.NewLimits(), cancellation);

    private async Task<NoContent> DeleteAsync(string id, CancellationToken cancellation)
    {
        await api.DeleteBatchAsync(id, cancellation);
        return TypedResults.NoContent();
    }

    private Task<BatchInfo> AnnounceAsync(string id, HttpRequest request, CancellationToken cancellation) =>
        api.AnnounceAsync(
            id,
            request.Value<bool>("arriving", "true or false") ?? true,
            request.Value<long>("expected", "a whole number"),
            cancellation);

    private async Task<Created<BatchInfo>> RerunAsync(string id, HttpRequest request, CancellationToken cancellation)
    {
        BatchInfo batch = await api.RerunBatchAsync(
            id,
            request.Text("name"),
            request.NewLimits().Timeout,
            request.Value<int>("priority", "a whole number"),
            request.IdempotencyKey() ?? Guid.NewGuid().ToString(),
            cancellation);
        return TypedResults.Created($"/api/v1/batches/{batch.Id}", batch);
    }

    private Task<BatchInfo> PrioritizeAsync(string id, HttpRequest request, CancellationToken cancellation) =>
        api.PrioritizeBatchAsync(id, request.Priority(), cancellation);
}
