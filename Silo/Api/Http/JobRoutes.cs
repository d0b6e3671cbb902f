using System.Buffers;
using System.Buffers.Text;
using System.IO.Pipelines;
using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;
using SatCluster.Remote;
using SatCluster.Remote.Wire;
using SatCluster.Solver.Jobs;

namespace SatCluster.Silo.Api.Http;

/// <summary>The routes under <c>/api/v1/jobs</c>.</summary>
/// <param name="api">Does the work.</param>
/// <param name="stopping">Ends long waits when the silo is to stop.</param>
internal sealed class JobRoutes(GatewayApi api, CancellationToken stopping)
{
    private const int LineWidth = 78;
    private const int LongestLiteral = 12;
    private const int FlushBytes = 64 << 10;

    public void MapTo(RouteGroupBuilder jobs)
    {
        jobs.MapPost("", SubmitAsync).WithName("submitJob")
            .WithSummary("Store a formula as a job. The body is DIMACS or iCNF, plain or compressed")
            .WithMetadata(Upload.Formula)
            .Takes("name", "string", "The row's file")
            .TakesJobOptions();
        jobs.MapGet("", ListAsync).WithName("listJobs").WithSummary("Jobs in order of submission")
            .TakesBatch()
            .Takes("loose", "boolean", "Only those in no batch")
            .TakesOrigin()
            .Takes("status", "string", "Only those with this status")
            .TakesPaging();
        jobs.MapPost("wait", WaitAsync).WithName("waitForJobs")
            .WithSummary("Some of the jobs named that have ended, as soon as there is one")
            .WithMetadata(new RequestSizeLimitAttribute(1 << 20));
        jobs.MapGet("{id}", GetAsync).WithName("getJob").WithSummary("A job's row")
            .Takes("wait", "number", $"Seconds to wait for the job's end, up to {Checks.MostWaitSeconds}")
            .Takes("model", "boolean", "Put the model into a satisfiable row");
        jobs.MapGet("{id}/model", WriteModelAsync).WithName("getModel").WithSummary("The model, as v lines")
            .Produces<string>(contentType: "text/plain");
        jobs.MapGet("{id}/models", ListModelsAsync).WithName("listModels")
            .WithSummary("The next models of a job with kind=list, as far as they are stored")
            .Takes("after", "string", "The 'next' of the page before");
        jobs.MapGet("{id}/proof", Download(JobFile.Proof, "application/octet-stream"))
            .WithName("getProof").WithSummary("The proof's file")
            .Produces<Stream>(contentType: "application/octet-stream");
        jobs.MapGet("{id}/cubes", Download(JobFile.Cubes, "text/plain")).WithName("getCubes")
            .WithSummary("The formula as iCNF, with the cubes that were open at the last checkpoint")
            .Produces<string>(contentType: "text/plain");
        jobs.MapGet("{id}/cube-log", Download(JobFile.CubeLog, "text/csv; charset=utf-8"))
            .WithName("getCubeLog").WithSummary("A CSV row for each cube so far, if the job has cube_log=true")
            .Produces<string>(contentType: "text/csv");
        jobs.MapPost("{id}/pause", api.PauseJobAsync).WithName("pauseJob")
            .WithSummary("Take a job's workers away, and keep its work. One that has ended stays as it is");
        jobs.MapPost("{id}/resume", ResumeAsync).WithName("resumeJob")
            .WithSummary("Have a job that is paused or has timed out go on, under the same id")
            .TakesNewLimits();
        jobs.MapDelete("{id}", DeleteAsync).WithName("deleteJob").WithSummary("Stop a job, and free all that it stores")
            .WithMetadata(new NotDuringLocalRun());
        jobs.MapPost("{id}/cancel", api.CancelJobAsync).WithName("cancelJob")
            .WithSummary("End a job. One that has ended stays as it is");
        jobs.MapPost("{id}/priority", PrioritizeAsync).WithName("prioritizeJob")
            .WithSummary("Change the priority of a job that has not ended")
            .TakesPriority();
    }

    private static int WriteLiteral(PipeWriter output, int literal, int column)
    {
        if (column == 0)
            output.Write("v"u8);

        Span<byte> text = output.GetSpan(LongestLiteral + 1);
        text[0] = (byte)' ';
        Utf8Formatter.TryFormat(literal, text[1..], out int digits);
        output.Advance(digits + 1);
        column += digits + 1;
        if (literal != 0 && column < LineWidth - LongestLiteral)
            return column;

        output.Write("\n"u8);
        return 0;
    }

    private async Task<Accepted<Receipt>> SubmitAsync(HttpRequest request, CancellationToken cancellation)
    {
        if (request.ContentType?.StartsWith("multipart/", StringComparison.OrdinalIgnoreCase) == true)
        {
            throw new ClusterException(
                HttpStatusCode.UnsupportedMediaType, "the body is the bare formula, as from curl --data-binary @FILE");
        }

        JobOptions options = request.JobOptions();
        using var body = new Spool();
        await body.FillAsync(request.Body, cancellation);
        FormulaSource formula = body.ToSource(request.Text("name") ?? "formula");
        Receipt receipt = await api.SubmitAsync(formula, options, request.IdempotencyKey(), cancellation);
        return TypedResults.Accepted($"/api/v1/jobs/{receipt.Id}", receipt);
    }

    private async Task<Listing<JobRow>> ListAsync(HttpRequest request, CancellationToken cancellation)
    {
        JobState? state = request.Text("status") is { } name ? Checks.Choice<JobState>("status", name) : null;
        Listing<JobRow> page = await api.ListJobsAsync(
            request.Filter() with { State = state }, request.Text("after"), request.Limit(), cancellation);

        // The C# client of 0.1 names no agent and always a limit. One paused job of anyone's would fail its whole list.
        bool isOldClient = request.Headers.UserAgent.Count == 0 && request.Text("limit") is not null && state is null;
        return isOldClient ? page with { Items = [.. page.Items.Select(QueuedIfPaused)] } : page;
    }

    private static JobRow QueuedIfPaused(JobRow row) =>
        row.Status == JobState.Paused ? row with { Status = JobState.Queued } : row;

    private async Task<Listing<JobRow>> WaitAsync(WaitRequest wait, CancellationToken cancellation)
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, stopping);
        return new Listing<JobRow>(await api.WaitAsync(wait, either.Token));
    }

    private async Task<JobRow> GetAsync(string id, HttpRequest request, CancellationToken cancellation)
    {
        var wait = new WaitRequest(
            [id],
            request.Value<double>("wait", "seconds") ?? 0,
            request.IsOn("model"));
        if (wait is { Seconds: 0, Models: false })
            return await api.GetJobAsync(id, cancellation);

        // A job that ends between the two calls must still come with its model.
        return (await WaitAsync(wait, cancellation)).Items is [var ended] ? ended
            : await api.GetJobAsync(id, cancellation) is var row && row.Status != JobState.Sat ? row
            : (await WaitAsync(wait, cancellation)).Items[0];
    }

    private async Task WriteModelAsync(string id, HttpResponse response, CancellationToken cancellation)
    {
        Model model = await api.GetModelAsync(id, cancellation);
        response.ContentType = "text/plain";
        await response.StartAsync(cancellation);
        PipeWriter output = response.BodyWriter;
        int column = 0;
        foreach (int literal in model.Append(0))
        {
            column = WriteLiteral(output, literal, column);
            if (column == 0 && output.UnflushedBytes > FlushBytes)
                await output.FlushAsync(cancellation);
        }
    }

    private Task<ModelPage> ListModelsAsync(string id, HttpRequest request, CancellationToken cancellation) =>
        api.ReadModelsAsync(id, request.Text("after"), cancellation);

    private Func<string, HttpResponse, CancellationToken, Task> Download(JobFile file, string mediaType) =>
        (id, response, cancellation) =>
        {
            response.ContentType = mediaType;
            return api.ReadAsync(id, file, piece => response.Body.WriteAsync(piece, cancellation), cancellation);
        };

    private Task<JobRow> ResumeAsync(string id, HttpRequest request, CancellationToken cancellation) =>
        api.ResumeJobAsync(id, request.NewLimits(), cancellation);

    private async Task<NoContent> DeleteAsync(string id, CancellationToken cancellation)
    {
        await api.DeleteJobAsync(id, cancellation);
        return TypedResults.NoContent();
    }

    private Task<JobRow> PrioritizeAsync(string id, HttpRequest request, CancellationToken cancellation) =>
        api.PrioritizeJobAsync(id, request.Priority(), cancellation);
}
