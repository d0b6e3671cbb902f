using System.Numerics;
using SatCluster.Solver.Engines;

namespace SatCluster.Solver.Jobs.Options;

internal static class EachTechnique
{
    /// <summary>The single techniques that make up a set.</summary>
    public static Techniques[] In(Techniques set) => Array.FindAll(
        Enum.GetValues<Techniques>(), technique => BitOperations.IsPow2((int)technique) && set.HasFlag(technique));
}
