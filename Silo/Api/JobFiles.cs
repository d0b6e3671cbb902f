using System.Net;
using SatCluster.Grains.Interfaces.Gateway;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Remote;
using SatCluster.Remote.Wire;
using SatCluster.Silo.Rows;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Input;
using SatCluster.Solver.Parallelism.Cubes;

namespace SatCluster.Silo.Api;

/// <summary>Hands over one of a job's files, piece by piece. A refusal comes before the first.</summary>
internal sealed class JobFiles(
    IGatewaySource source, ReadingRoom room, Func<ReadOnlyMemory<byte>, ValueTask> take, CancellationToken cancellation)
{
    // What unpacking a formula takes, with its litter.
    private const int BytesPerLiteral = 12;

    public async Task ReadAsync(string text, JobFile file)
    {
        JobView job = await source.OnJobAsync(text, (gateway, id) => gateway.GetJob(id), cancellation);
        await (file switch
        {
            JobFile.Proof => ReadProofAsync(job),
            JobFile.Cubes => ReadCubesAsync(job.Id),
            _ => ReadCubeLogAsync(job.Id),
        });
    }

    private async Task ReadProofAsync(JobView job)
    {
        // Asking for the first chunk in any case has the gateway say why there is no proof.
        foreach (int index in Enumerable.Range(0, Math.Max(1, job.ProofChunks)))
            await take(await source.CallAsync(gateway => gateway.ReadProof(job.Id, index), cancellation));
    }

    private async Task ReadCubeLogAsync(string id)
    {
        using var pending = new MemoryStream();
        using var csv = new CubeLogWriter(pending, leaveOpen: true);
        for (long? next = 0; next is { } after;)
        {
            Page<CubeRecord> page = await source.CallAsync(gateway => gateway.ReadCubeLog(id, after), cancellation);
            next = page.Next == after ? null : page.Next;
            Array.ForEach(page.Items, csv.Write);
            csv.Flush();
            await take(pending.GetBuffer().AsMemory(0, (int)pending.Length));
            pending.SetLength(0);
        }
    }

    /// <summary>By way of a file, so that a slow caller does not keep the formula in memory.</summary>
    private async Task ReadCubesAsync(string id)
    {
        FormulaKey formula = (await source.CallAsync(gateway => gateway.GetJobDetail(id), cancellation)).Formula;
        using var spool = new Spool();
        await room.ReadAsync(Fetch, Write, cancellation);

        using Stream text = spool.ToSource(id).Open();
        byte[] buffer = new byte[64 << 10];
        while (text.Read(buffer) is var count and > 0)
            await take(buffer.AsMemory(0, count));

        (Formula Formula, int[][] Cubes) Fetch(ReadingBudget budget)
        {
            try
            {
                budget.Spend(BytesPerLiteral * formula.Literals);
            }
            catch (InvalidDataException)
            {
                throw new ClusterException(
                    HttpStatusCode.RequestEntityTooLarge,
                    "the formula is too large for this silo's --memory: ask another, or use orleans://");
            }

            return source.CallAsync(gateway => gateway.GetOpenCubesAsync(id, cancellation), cancellation)
                .GetAwaiter().GetResult();
        }

        Task<bool> Write((Formula Formula, int[][] Cubes) open)
        {
            spool.Fill(file => DimacsWriter.WriteWithCubes(file, open.Formula, open.Cubes, cancellation));
            return Task.FromResult(true);
        }
    }
}
