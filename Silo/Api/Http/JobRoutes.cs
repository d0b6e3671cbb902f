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
            .Takes("batch", "string", "Only those of this batch")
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
        jobs.MapGet("{id}/proof", WriteProofAsync).WithName("getProof").WithSummary("The proof's file")
            .Produces<Stream>(contentType: "application/octet-stream");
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

    private Task<Listing<JobRow>> ListAsync(HttpRequest request, CancellationToken cancellation)
    {
        JobState? state = request.Text("status") is { } name ? Checks.Choice<JobState>("status", name) : null;
        return api.ListJobsAsync(request.Text("batch"), state, request.Text("after"), request.Limit(), cancellation);
    }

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
            request.Value<bool>("model", "true or false") ?? false);
        if (wait is { Seconds: 0, Models: false })
            return await api.GetJobAsync(id, cancellation);

        // A job that ends between the two calls must still come with its model.
        return (await WaitAsync(wait, cancellation)).Items is [var ended] ? ended
            : await api.GetJobAsync(id, cancellation) is { HasEnded: false } open ? open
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

    private Task WriteProofAsync(string id, HttpResponse response, CancellationToken cancellation)
    {
        response.ContentType = "application/octet-stream";
        return api.ReadProofAsync(id, piece => response.Body.WriteAsync(piece, cancellation), cancellation);
    }

    private Task<JobRow> PrioritizeAsync(string id, HttpRequest request, CancellationToken cancellation) =>
        api.PrioritizeJobAsync(id, request.Priority(), cancellation);
}
