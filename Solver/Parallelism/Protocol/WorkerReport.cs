using SatCluster.Solver.Engines;
using SatCluster.Solver.Parallelism.Cubes;
using SatCluster.Solver.Parallelism.Workers;

namespace SatCluster.Solver.Parallelism.Protocol;

/// <summary>An event for the coordinator.</summary>
/// <param name="Kind">What happened.</param>
/// <param name="Worker">To whom. Each start of a worker has a number of its own.</param>
/// <param name="Epoch">The lease that ended in a pause or an answer.</param>
/// <param name="Ticks">What the search under that lease cost.</param>
/// <param name="Cubes">How many cubes it refuted.</param>
/// <param name="Answer">For an answer, the model or the refutation.</param>
internal sealed record WorkerReport(
    ReportKind Kind, int Worker, long Epoch = 0, long Ticks = 0, long Cubes = 0, Answer? Answer = null)
{
    /// <summary>For a pause or a model, how far the search of the leased cube has come.</summary>
    public PathStep[] Path { get; init; } = [];

    /// <summary>See <see cref="ConquerorChoice.Takeovers"/>.</summary>
    public int Takeovers { get; init; }

    /// <summary>For a pause on the whole formula, the usual glue of its learned clauses; otherwise 0.</summary>
    public float Glue { get; init; }

    /// <summary>What else a kind of job tells its coordinator. Drivers carry it unread.</summary>
    public byte[]? Payload { get; init; }

    public static WorkerReport Joined(int worker) => new(ReportKind.Joined, worker);

    public static WorkerReport Left(int worker) => new(ReportKind.Left, worker);

    public static WorkerReport Paused(Lease lease, long ticks, long cubes, PathStep[] path) =>
        new(ReportKind.Paused, lease.Worker, lease.Epoch, ticks, cubes) { Path = path };

    public static WorkerReport Answered(Lease lease, long ticks, long cubes, Answer answer) =>
        new(ReportKind.Answered, lease.Worker, lease.Epoch, ticks, cubes, answer);
}

internal enum ReportKind
{
    /// <summary>The worker is ready for a lease.</summary>
    Joined = 0,

    /// <summary>The worker has left or is lost, for good.</summary>
    Left = 1,

    /// <summary>The lease has spent its ticks, or was recalled.</summary>
    Paused = 2,

    Answered = 3,
}
