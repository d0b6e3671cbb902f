using SatCluster.Remote;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;

namespace SatCluster.Workbench.Experiments.Running;

/// <summary>The cluster on which an experiment runs.</summary>
/// <param name="Client">The connection to it.</param>
/// <param name="Info">How it stood at the start.</param>
/// <param name="JobOf">Translates options, and throws if they work only on this machine.</param>
internal sealed record Venue(ClusterClient Client, ClusterInfo Info, Func<SolveOptions, ReadOptions, JobOptions> JobOf)
{
    public int Threads => Info.Silos.Sum(silo => silo.Workers);
}
