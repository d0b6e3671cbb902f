using System.Numerics;
using SatCluster.Grains.Common;
using SatCluster.Grains.Interfaces.Execution;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Solver.Parallelism.Sharing;

namespace SatCluster.Grains.Execution.Workers;

/// <summary>
/// One silo's part in a round of sharing. Each call names the silos below its receiver, which halves them between two
/// children, so the tree needs no upkeep as silos come and go. A silent child costs its subtree this round.
/// </summary>
internal static class MergeTree
{
    public static async Task<ClauseOffer> GatherAsync(
        IGrainFactory grains, Claim claim, WorkerTeam? own, SiloAddress[] below)
    {
        // A parent waits longer than its children do.
        TimeSpan patience = Beats.Interval * (2 + BitOperations.Log2((uint)below.Length));
        ClauseOffer?[] branches = await Task.WhenAll(Branches(below)
            .Select(branch => grains.Worker(branch[0], claim).Gather(branch[1..]).WithinAsync(patience)));

        ClauseOffer?[] all = [own?.TakeOffer(), .. branches];
        ClauseBatch[] batches = [.. all.Select(offer => offer?.Clauses).OfType<ClauseBatch>()];
        int workers = all.Sum(offer => offer?.Workers ?? 0);
        return new ClauseOffer(await Task.Run(() => BatchMerger.Merge(batches, BatchMerger.Volume(workers))), workers);
    }

    public static void Scatter(
        IGrainFactory grains, Claim claim, WorkerTeam? own, SiloAddress[] below, ClauseBatch clauses)
    {
        foreach (SiloAddress[] branch in Branches(below))
            grains.Worker(branch[0], claim).Scatter(branch[1..], clauses).Ignore();
        own?.Publish(clauses);
    }

    private static SiloAddress[][] Branches(SiloAddress[] below) =>
        below.Length == 0 ? [] : [.. below.Chunk((below.Length + 1) / 2)];
}
