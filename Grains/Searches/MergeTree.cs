using System.Numerics;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Interfaces.Nodes;
using SatCluster.Grains.Nodes;
using SatCluster.Solver.Parallelism.Sharing;

namespace SatCluster.Grains.Searches;

/// <summary>
/// One silo's part in a round of sharing. Each call names the silos below its receiver, which halves them between two
/// children, so the tree needs no upkeep as silos come and go. A silent child costs its subtree this round.
/// </summary>
internal static class MergeTree
{
    public static async Task<Harvest> GatherAsync(Peers peers, Claim claim, Outpost? own, SiloAddress[] below)
    {
        // A parent waits longer than its children do.
        TimeSpan patience = Beats.Interval * (2 + BitOperations.Log2((uint)below.Length));
        Harvest?[] branches = await Task.WhenAll(
            Branches(below).Select(branch => peers[branch[0]].Gather(claim, branch[1..]).WithinAsync(patience)));

        Harvest?[] all = [own?.TakeHarvest(), .. branches];
        ClauseBatch[] batches = [.. all.Select(harvest => harvest?.Clauses).OfType<ClauseBatch>()];
        int workers = all.Sum(harvest => harvest?.Workers ?? 0);
        return new Harvest(await Task.Run(() => BatchMerger.Merge(batches, BatchMerger.Volume(workers))), workers);
    }

    public static void Scatter(Peers peers, Claim claim, Outpost? own, SiloAddress[] below, ClauseBatch clauses)
    {
        foreach (SiloAddress[] branch in Branches(below))
            peers[branch[0]].Scatter(claim, branch[1..], clauses).Ignore();
        own?.Publish(clauses);
    }

    private static SiloAddress[][] Branches(SiloAddress[] below) =>
        below.Length == 0 ? [] : [.. below.Chunk((below.Length + 1) / 2)];
}
