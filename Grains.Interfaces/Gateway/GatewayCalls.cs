using System.Security.Cryptography;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Interfaces.Monitoring;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Packing;

namespace SatCluster.Grains.Interfaces.Gateway;

/// <summary>The caller's side of the gateway.</summary>
internal static class GatewayCalls
{
    /// <summary>Orleans' cluster id and service id, which a client must name too.</summary>
    public const string ClusterId = "satcluster";

    /// <summary>A formula up to this size travels with its job, so a full call stays under the message limit.</summary>
    public const int InlineBytes = 64 << 10;

    public static IGatewayGrain Gateway(this IGrainFactory grains) => grains.GetGrain<IGatewayGrain>(0);

    /// <summary>Whether a call failed for a reason that passes, such as a silo's death.</summary>
    public static bool IsTransient(Exception exception) =>
        exception is OrleansException or TimeoutException or GatewayException { Refusal: Refusal.Unavailable };

    /// <summary>Packs the formula, and uploads it unless it is small or already stored.</summary>
    public static async Task<Submission> PrepareAsync(
        this IGatewayGrain gateway, Formula formula, JobSpec spec, CancellationToken cancellation = default)
    {
        List<byte[]> chunks = PackedFormula.Pack(formula, cancellation);
        var key = new FormulaKey(HashOf(chunks), chunks.Count, formula.Names.Count, formula.Clauses.LiteralCount);
        if (chunks is [{ Length: <= InlineBytes } only])
            return new Submission(spec, key, only);

        if (!await gateway.HasFormula(key).WaitAsync(cancellation).ConfigureAwait(false))
        {
            for (int index = 0; index < chunks.Count; index++)
                await gateway.Upload(key, index, chunks[index]).WaitAsync(cancellation).ConfigureAwait(false);
        }

        return new Submission(spec, key, Content: null);
    }

    /// <summary>Submits one job and returns its id.</summary>
    public static async Task<string> SubmitAsync(
        this IGatewayGrain gateway, Formula formula, JobSpec spec, CancellationToken cancellation = default)
    {
        Submission job = await gateway.PrepareAsync(formula, spec, cancellation).ConfigureAwait(false);
        return (await gateway.Submit([job]).WaitAsync(cancellation).ConfigureAwait(false))[0];
    }

    /// <summary>Queues a batch's unsolved jobs again, bar unreadable inputs, and returns the new batch.</summary>
    /// <exception cref="GatewayException"><see cref="Refusal.Conflict"/>: there is no such job.</exception>
    public static async Task<BatchView> RerunAsync(
        this IGatewayGrain gateway, string batch, Rerun rerun, CancellationToken cancellation = default)
    {
        var step = new RerunStep("", Next: 0);
        while (step.Next is { } after)
            step = await gateway.RerunBatch(batch, rerun, after).WaitAsync(cancellation).ConfigureAwait(false);
        return await gateway.GetBatch(step.Batch).WaitAsync(cancellation).ConfigureAwait(false);
    }

    /// <summary>The model of a satisfiable job.</summary>
    public static async Task<Model> GetModelAsync(
        this IGatewayGrain gateway, JobView job, CancellationToken cancellation = default)
    {
        // Asking for the first chunk in any case has the gateway say why there is no model.
        var chunks = new List<byte[]>();
        for (int index = 0; index < Math.Max(1, job.ModelChunks); index++)
            chunks.Add(await gateway.ReadModel(job.Id, index).WaitAsync(cancellation).ConfigureAwait(false));
        return PackedModel.Unpack(chunks);
    }

    /// <summary>Writes the proof of an unsatisfiable job that asked for one.</summary>
    public static async Task CopyProofAsync(
        this IGatewayGrain gateway, JobView job, Stream target, CancellationToken cancellation = default)
    {
        for (int index = 0; index < Math.Max(1, job.ProofChunks); index++)
        {
            byte[] chunk = await gateway.ReadProof(job.Id, index).WaitAsync(cancellation).ConfigureAwait(false);
            await target.WriteAsync(chunk, cancellation).ConfigureAwait(false);
        }
    }

    public static string HashOf(IEnumerable<byte[]> chunks)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (byte[] chunk in chunks)
            hash.AppendData(chunk);
        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }
}
