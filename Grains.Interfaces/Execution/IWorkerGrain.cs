using SatCluster.Grains.Interfaces.Scheduling;
using SatCluster.Solver.Parallelism.Protocol;
using SatCluster.Solver.Parallelism.Sharing;

namespace SatCluster.Grains.Interfaces.Execution;

/// <summary>
/// Solves one run's cubes on one silo, with a team of threads. It shares their units and clauses with the other silos,
/// and stops them all at the first model.
/// </summary>
[Alias("satcluster.worker")]
internal interface IWorkerGrain : IGrainWithStringKey
{
    /// <summary>From the coordinator on the same silo: take over the team of the job's first worker.</summary>
    [Alias("host")]
    Task Host(Handover team);

    /// <summary>From its node: have so many helpers. Away from the job's home, this loads the stored problem.</summary>
    /// <param name="help">The scheduler's order.</param>
    /// <param name="mayLinger">Whether to keep the problem for a while with no helper.</param>
    [Alias("resize")]
    Task Resize(Help help, bool mayLinger);

    /// <summary>A lease that cannot wait for the next exchange, which will repeat it.</summary>
    [Alias("assign")]
    Task Assign([Immutable] Lease lease);

    /// <summary>The run is about to end: all workers report what they have closed, and leave.</summary>
    [Alias("recall")]
    Task Recall();

    /// <summary>The search is over.</summary>
    [Alias("close")]
    Task Close();

    /// <summary>Up the merge tree: the best new clauses of this silo and of those below it.</summary>
    [Alias("gather")]
    Task<ClauseOffer> Gather([Immutable] SiloAddress[] below);

    /// <summary>Down the merge tree: the round's clauses, for this silo and those below it.</summary>
    [Alias("scatter")]
    Task Scatter([Immutable] SiloAddress[] below, [Immutable] ClauseBatch clauses);
}

/// <summary>Gives a live object to a grain of the same silo. It cannot leave the process.</summary>
[GenerateSerializer, Immutable, Alias("satcluster.handover")]
internal sealed class Handover(object value)
{
    [field: NonSerialized]
    public object Value { get; } = value;
}

/// <summary>What a subtree's workers offer in one round, and how many they are.</summary>
[GenerateSerializer, Immutable, Alias("satcluster.clause-offer")]
internal sealed record ClauseOffer([property: Id(0)] ClauseBatch? Clauses, [property: Id(1)] int Workers);
