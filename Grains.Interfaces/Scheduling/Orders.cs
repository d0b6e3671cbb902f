using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Interfaces.People;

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

    [Id(7)] public string Owner { get; init; } = Caller.AdminName;

    [Id(8)] public Allowance Allowance { get; init; }

    /// <summary>The job that it runs again, and whose work it takes up if it has none of its own.</summary>
    [Id(9)] public string? Predecessor { get; init; }

    /// <summary>Whether it starts at once, on a thread that the silo adds for as long as it is one short.</summary>
    [Id(10)] public bool IsGuest { get; init; }
}

/// <summary>The time that a job was last given.</summary>
/// <param name="From">The seconds that it had run by then.</param>
/// <param name="Timeout">Null for that of its options, and negative for no limit.</param>
[GenerateSerializer, Immutable, Alias("satcluster.allowance")]
internal readonly record struct Allowance([property: Id(0)] double From, [property: Id(1)] TimeSpan? Timeout)
{
    public TimeSpan? Limit(TimeSpan? asked) => Timeout < TimeSpan.Zero ? null : Timeout ?? asked;

    /// <summary>What is left of it once the job has run for so many seconds.</summary>
    public TimeSpan? Left(TimeSpan? asked, double seconds) =>
        Limit(asked) - TimeSpan.FromSeconds(Math.Max(0, seconds - From)) is not { } left ? null
        : left < TimeSpan.Zero ? TimeSpan.Zero
        : left;
}
