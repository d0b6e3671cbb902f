using System.Net;
using SatCluster.Grains.Gateway;
using SatCluster.Grains.Interfaces.Gateway;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Remote;
using SatCluster.Remote.Wire;

namespace SatCluster.Silo.Api;

/// <summary>A new batch, and a receipt for each of its first jobs.</summary>
internal sealed record StartedBatch(BatchInfo Batch, IReadOnlyList<Receipt> Items);

/// <summary>Makes jobs of one request's formulas, all or none. It is done with each before it takes the next.</summary>
internal sealed class Submitter(
    IGatewayGrain gateway, FormulaIntake intake, JobTerms terms, string? key, CancellationToken cancellation)
{
    // A small file may unpack into much, so a request's own size does not bound what its jobs hold.
    private const int MostInlineBytes = 8 << 20;
    private const int MostProjected = 2 << 20;

    public async Task<Receipt> SubmitAsync(FormulaSource formula)
    {
        JobSpec spec = terms.Spec with { Name = formula.Name, IdempotencyKey = key };
        return (await StoreAsync([await intake.ReadAsync(gateway, formula, spec, terms.Reading, cancellation)]))[0];
    }

    /// <summary>Stores a batch together with its first jobs. It needs a key.</summary>
    public async Task<StartedBatch> StartBatchAsync(string name, IAsyncEnumerable<FormulaSource> formulas)
    {
        Arguments.CheckName(name, key);
        string id = Arguments.NewId("batch", key, (await gateway.WhoAmI()).Name);
        IReadOnlyList<Receipt> receipts = await AddAsync(id, formulas, newName: name);

        // This finds the batch that was just made, and has the lists show it at once.
        return new StartedBatch((await gateway.CreateBatch(name, key)).ToInfo(), receipts);
    }

    public async Task<IReadOnlyList<Receipt>> AddAsync(
        string batch, IAsyncEnumerable<FormulaSource> formulas, string? newName = null)
    {
        List<Submission> jobs = [];
        long inline = 0, projected = 0;
        await foreach (FormulaSource formula in formulas.WithCancellation(cancellation))
        {
            if (jobs.Count == IClusterApi.MaxJobs)
                throw Checks.Invalid($"one request takes up to {IClusterApi.MaxJobs} formulas");

            JobSpec spec = terms.Spec with
            {
                Name = formula.Name,
                Batch = batch,
                BatchName = newName,
                IdempotencyKey = key is null ? null : $"{batch}/{jobs.Count}/{key}",
            };
            Submission job = await intake.ReadMemberAsync(gateway, formula, spec, terms.Reading, cancellation);
            if (job.Content is { } chunk && (inline += chunk.Length) > MostInlineBytes)
            {
                await gateway.Upload(job.Formula, 0, chunk);
                job = job with { Content = null };
            }

            if ((projected += job.Spec.Options.Projection?.Count ?? 0) > MostProjected && jobs.Count > 0)
            {
                throw new ClusterException(
                    HttpStatusCode.RequestEntityTooLarge, "the formulas show too many variables for one request");
            }

            jobs.Add(job);
        }

        return await StoreAsync([.. jobs]);
    }

    private async Task<IReadOnlyList<Receipt>> StoreAsync(Submission[] jobs) =>
    [
        .. jobs.Zip(
            await gateway.Submit(jobs),
            (job, id) => new Receipt { Id = id, Warnings = job.Spec.Warnings ?? [], Error = job.Spec.Error }),
    ];
}
