using System.Globalization;
using SatCluster.Grains.Interfaces.Jobs;

namespace SatCluster.Grains.Interfaces.Execution;

/// <summary>
/// Finds the grains that hold threads and memory of one machine. A key is <c>silo/job/epoch</c>, or a node's silo
/// alone, so it says where the grain lives, and no two runs share one.
/// </summary>
internal static class SiloKeys
{
    public static INodeGrain Node(this IGrainFactory grains, SiloAddress silo) =>
        grains.GetGrain<INodeGrain>(silo.ToParsableString());

    public static ICoordinatorGrain Coordinator(this IGrainFactory grains, SiloAddress home, Claim claim) =>
        grains.GetGrain<ICoordinatorGrain>(KeyOf(home, claim));

    public static IWorkerGrain Worker(this IGrainFactory grains, SiloAddress silo, Claim claim) =>
        grains.GetGrain<IWorkerGrain>(KeyOf(silo, claim));

    public static SiloAddress SiloOf(GrainId grain) => SiloAddress.FromParsableString(PartsOf(grain)[0]);

    public static Claim ClaimOf(GrainId grain) => PartsOf(grain) is [_, var job, var epoch]
        ? new Claim(job, long.Parse(epoch, CultureInfo.InvariantCulture))
        : throw new ArgumentException($"{grain} belongs to no run.", nameof(grain));

    private static string KeyOf(SiloAddress silo, Claim claim) =>
        $"{silo.ToParsableString()}/{claim.Job}/{claim.Epoch}";

    private static string[] PartsOf(GrainId grain) => grain.Key.ToString()!.Split('/');
}
