using SatCluster.Grains.Interfaces.Jobs;

namespace SatCluster.Grains.Interfaces.Scheduling;

/// <summary>All that a silo has and does. It replaces every earlier report.</summary>
/// <param name="Silo">Who reports.</param>
/// <param name="Number">Counts up, so that a late report is known.</param>
/// <param name="Threads">Its solving threads.</param>
/// <param name="Memory">The bytes that it offers to jobs.</param>
[GenerateSerializer, Immutable, Alias("satcluster.silo-report")]
internal sealed record SiloReport(
    [property: Id(0)] SiloAddress Silo,
    [property: Id(1)] long Number,
    [property: Id(2)] int Threads,
    [property: Id(3)] long Memory)
{
    /// <summary>The jobs whose home it is, until the store knows that their runs are over.</summary>
    [Id(4)] public RunReport[] Runs { get; init; } = [];

    /// <summary>The threads that it gives to jobs beyond each job's own.</summary>
    [Id(5)] public Help[] Help { get; init; } = [];

    /// <summary>How many jobs it would like to hold beyond its threads, because its latest ones were tiny.</summary>
    [Id(6)] public int Prefetch { get; init; }

    [Id(7)] public bool IsDraining { get; init; }

    /// <summary>The jobs that it has ended since its last report.</summary>
    [Id(8)] public string[] Ended { get; init; } = [];

    /// <summary>Whether, since its last report, it has queued a job again or a job has come to want helpers.</summary>
    [Id(9)] public bool HasWorkForOthers { get; init; }

    /// <summary>Whether it has not reached the store for some seconds.</summary>
    [Id(10)] public bool HasLostStore { get; init; }

    public bool TakesWork => Threads > 0 && !IsDraining && !HasLostStore;
}

internal enum RunState
{
    /// <summary>For a thread.</summary>
    Waiting = 0,

    Working = 1,

    /// <summary>Its thread is free or soon will be, and the store is being told.</summary>
    Leaving = 2,
}

/// <summary>A job on its home silo, where it has one thread of its own.</summary>
[GenerateSerializer, Immutable, Alias("satcluster.run-report")]
internal sealed record RunReport([property: Id(0)] Claim Claim, [property: Id(1)] RunState State)
{
    /// <summary>How many further threads it could use, on all silos. None until its problem is stored.</summary>
    [Id(2)] public int HelpersWanted { get; init; }

    /// <summary>Whether it would go on from a checkpoint if it were suspended.</summary>
    [Id(3)] public bool IsResumable { get; init; }

    /// <summary>How long this run has had its thread.</summary>
    [Id(4)] public TimeSpan Age { get; init; }

    /// <summary>What one of its workers holds now.</summary>
    [Id(5)] public long WorkerBytes { get; init; }

    [Id(6)] public JobProgress Progress { get; init; }

    [Id(7)] public long OpenCubes { get; init; }
}

/// <summary>So many of a silo's threads work for the job whose coordinator is on <paramref name="Home"/>.</summary>
/// <param name="Claim">The job's run.</param>
/// <param name="Home">May be the helping silo itself.</param>
/// <param name="Workers">Not counting the job's own thread.</param>
[GenerateSerializer, Immutable, Alias("satcluster.help")]
internal sealed record Help(
    [property: Id(0)] Claim Claim, [property: Id(1)] SiloAddress Home, [property: Id(2)] int Workers)
{
    /// <inheritdoc cref="Assignment.Trace"/>
    [Id(3)] public string? Trace { get; init; }
}
