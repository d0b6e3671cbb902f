using SatCluster.Grains.Interfaces.Jobs;

namespace SatCluster.Grains.Interfaces.Monitoring;

/// <summary>A job, and what it has done.</summary>
/// <param name="Job">As it stands.</param>
/// <param name="Formula">As it was read. Its hash would let one solve it, so only the owner sees that.</param>
/// <param name="Story">Empty until it runs.</param>
[GenerateSerializer, Immutable, Alias("satcluster.job-detail")]
internal sealed record JobDetail(
    [property: Id(0)] JobView Job, [property: Id(1)] FormulaKey Formula, [property: Id(2)] JobStory Story);

/// <summary>
/// What a job has done in all its runs, in a size that does not depend on how long it ran. Times are seconds on the
/// job's own clock, which stands still in the queue.
/// </summary>
[GenerateSerializer, Immutable, Alias("satcluster.job-story")]
internal sealed record JobStory
{
    public static JobStory Empty { get; } = new();

    /// <summary>In order.</summary>
    [Id(0)] public JobPhase[] Phases { get; init; } = [];

    /// <summary>The top of the cube tree, each node before its two children. Empty if no search began.</summary>
    [Id(1)] public CubeView[] Tree { get; init; } = [];

    /// <summary>In order of joining. Of very many, those that have left make room, and the rest have no lane.</summary>
    [Id(2)] public WorkerLane[] Workers { get; init; } = [];

    /// <summary>The oldest first. They grow further apart as the job goes on.</summary>
    [Id(3)] public SearchSample[] Samples { get; init; } = [];

    /// <summary>The cubes that are waiting or being solved.</summary>
    [Id(4)] public long OpenCubes { get; init; }

    /// <summary>While it searches, a rough estimate of the time that closing the other cubes would take.</summary>
    [Id(5)] public TimeSpan? TimeLeft { get; init; }
}

/// <summary>A step of a job's way.</summary>
/// <param name="Name">Such as <c>load</c>, <c>classify</c>, <c>purl</c>, <c>eliminate</c> or <c>search</c>.</param>
/// <param name="Start">When it began.</param>
/// <param name="Seconds">How long it took, or has taken so far.</param>
/// <param name="Left">What was left after it; null if it does not change the formula, or is under way.</param>
[GenerateSerializer, Immutable, Alias("satcluster.job-phase")]
internal sealed record JobPhase(
    [property: Id(0)] string Name,
    [property: Id(1)] double Start,
    [property: Id(2)] double Seconds,
    [property: Id(3)] FormulaSize? Left);

[GenerateSerializer, Immutable, Alias("satcluster.formula-size")]
internal readonly record struct FormulaSize(
    [property: Id(0)] int Variables, [property: Id(1)] int Clauses, [property: Id(2)] long Literals);

/// <summary>A search's totals up to a time, so that a rate is the difference of two samples.</summary>
/// <param name="Time">On the job's clock.</param>
/// <param name="Cubes">Those closed.</param>
/// <param name="Closed">The share of the search space that is closed.</param>
/// <param name="Conflicts">Of all workers.</param>
/// <param name="SharedClauses">The units and longer clauses that workers took from each other.</param>
/// <param name="LiteralsBetweenSilos">In the clauses of all rounds of sharing between silos.</param>
[GenerateSerializer, Immutable, Alias("satcluster.search-sample")]
internal readonly record struct SearchSample(
    [property: Id(0)] double Time,
    [property: Id(1)] long Cubes,
    [property: Id(2)] double Closed,
    [property: Id(3)] long Conflicts,
    [property: Id(4)] long SharedClauses,
    [property: Id(5)] long LiteralsBetweenSilos);
