using SatCluster.Grains.Interfaces.Jobs;

namespace SatCluster.Grains.Interfaces.Scheduling;

/// <summary>The scheduler's reply to a silo. If it is lost, the next report shows that.</summary>
/// <param name="Start">Jobs that are now claimed for the silo.</param>
/// <param name="Suspend">Runs to checkpoint and queue again.</param>
/// <param name="Drop">Claims that no longer hold: all work for them stops at once.</param>
/// <param name="Help">All the help that the silo is to give from now on.</param>
[GenerateSerializer, Immutable, Alias("satcluster.orders")]
internal sealed record Orders(
    [property: Id(0)] Assignment[] Start,
    [property: Id(1)] Claim[] Suspend,
    [property: Id(2)] Claim[] Drop,
    [property: Id(3)] Help[] Help);

/// <summary>What a silo needs of a job's row in order to run it.</summary>
[GenerateSerializer, Immutable, Alias("satcluster.assignment")]
internal sealed record Assignment(
    [property: Id(0)] Claim Claim,
    [property: Id(1)] FormulaKey Formula,
    [property: Id(2)] byte[] Request,
    [property: Id(3)] JobProgress Progress,
    [property: Id(4)] int Strikes)
{
    [Id(5)] public DateTimeOffset Submitted { get; init; }

    /// <summary>The W3C <c>traceparent</c> of its submission, if that was traced.</summary>
    [Id(6)] public string? Trace { get; init; }
}
