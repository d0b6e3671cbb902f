using SatCluster.Solver.Formulas;

namespace SatCluster.Solver.Splitting;

/// <summary>An event for the coordinator.</summary>
/// <param name="Kind">What happened.</param>
/// <param name="Worker">To whom. Each start of a worker has a number of its own.</param>
/// <param name="Epoch">The lease that ended in a split or an answer.</param>
/// <param name="Ticks">What the search under that lease cost.</param>
/// <param name="Branch">For a split, the literal of the child to search first; its negation makes the other.</param>
/// <param name="Answer">For an answer, the model or the refutation.</param>
internal sealed record WorkerReport(
    ReportKind Kind, int Worker, long Epoch = 0, long Ticks = 0, Literal Branch = default, Answer? Answer = null)
{
    public static WorkerReport Joined(int worker) => new(ReportKind.Joined, worker);

    public static WorkerReport Left(int worker) => new(ReportKind.Left, worker);

    public static WorkerReport Split(Lease lease, long ticks, Literal branch) =>
        new(ReportKind.Split, lease.Worker, lease.Epoch, ticks, branch);

    public static WorkerReport Answered(Lease lease, long ticks, Answer answer) =>
        new(ReportKind.Answered, lease.Worker, lease.Epoch, ticks, Answer: answer);
}

internal enum ReportKind
{
    /// <summary>The worker is ready for a lease.</summary>
    Joined = 0,

    /// <summary>The worker has left or is lost, for good.</summary>
    Left = 1,

    Split = 2,

    Answered = 3,
}
