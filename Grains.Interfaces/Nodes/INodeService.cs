using Orleans.Services;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Interfaces.Watching;
using SatCluster.Solver.Parallelism.Protocol;
using SatCluster.Solver.Parallelism.Sharing;

namespace SatCluster.Grains.Interfaces.Nodes;

/// <summary>
/// A silo's coordinators and workers. They hold threads and memory of that very machine, so they are reached through
/// a grain service, which has its silo's address and is never moved or activated elsewhere. A call about a run that
/// the silo does not know changes nothing.
/// </summary>
[Alias("satcluster.node")]
internal interface INodeService : IGrainService
{
    /// <summary>From the scheduler: report now.</summary>
    [Alias("wake")]
    Task Wake();

    /// <summary>To a job's home: numbers for a new worker, or null if the search takes none.</summary>
    [Alias("enlist")]
    Task<Enlistment?> Enlist(Claim claim);

    /// <summary>To a job's home: an outpost's heartbeat. Null if the search is over.</summary>
    [Alias("exchange")]
    Task<OutpostReply?> Exchange(OutpostUpdate update);

    /// <summary>To an outpost: a lease that cannot wait for its next exchange, which will repeat it.</summary>
    [Alias("assign")]
    Task Assign(Claim claim, [Immutable] Lease lease);

    /// <summary>To an outpost: the search is over.</summary>
    [Alias("close")]
    Task Close(Claim claim);

    /// <summary>Up the merge tree: the best new clauses of this silo and of those below it.</summary>
    [Alias("gather")]
    Task<Harvest> Gather(Claim claim, [Immutable] SiloAddress[] below);

    /// <summary>Down the merge tree: the round's clauses, for this silo and those below it.</summary>
    [Alias("scatter")]
    Task Scatter(Claim claim, [Immutable] SiloAddress[] below, [Immutable] ClauseBatch clauses);

    /// <summary>From the monitor, once a second.</summary>
    [Alias("take-pulse")]
    Task<Pulse> TakePulse(Outlook outlook);

    /// <summary>To a job's home: what the job has done until now. Null if the run is not here.</summary>
    [Alias("get-story")]
    Task<JobStory?> GetStory(Claim claim);
}

/// <summary>Numbers that no other start of a worker has.</summary>
/// <param name="Worker">Its id in this run.</param>
/// <param name="Log">Its proof log, and so its range of clause ids, in all runs of the job.</param>
[GenerateSerializer, Immutable, Alias("satcluster.enlistment")]
internal sealed record Enlistment([property: Id(0)] int Worker, [property: Id(1)] int Log);

/// <summary>What a subtree's workers offer in one round, and how many they are.</summary>
[GenerateSerializer, Immutable, Alias("satcluster.harvest")]
internal sealed record Harvest([property: Id(0)] ClauseBatch? Clauses, [property: Id(1)] int Workers);
