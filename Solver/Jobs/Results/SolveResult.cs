using SatCluster.Solver.Formulas;
using SatCluster.Solver.Parallelism.Hosting;

namespace SatCluster.Solver.Jobs;

/// <summary>How a job ended.</summary>
public sealed record SolveResult
{
    internal SolveResult()
    {
    }

    /// <summary>Whether the formula has a model that agrees with the assumptions.</summary>
    public Verdict Verdict { get; internal init; }

    /// <summary>When satisfiable, a model that was checked against the clauses as read and the assumptions.</summary>
    public Model? Model { get; internal init; }

    /// <summary>
    /// When unsatisfiable, the assumptions that the refutation needs, in the order given. If there are none, the
    /// formula itself has no model.
    /// </summary>
    public IReadOnlyList<int> FailedAssumptions { get; internal init; } = [];

    /// <summary>
    /// What decided the formula, such as <c>horn</c>, <c>cdcl</c> or <c>cubes</c>; null when unknown. A paper's
    /// procedure is named however it ended. An unsatisfiable answer by <c>external</c> rests on that program's word.
    /// </summary>
    public string? Method { get; internal init; }

    /// <summary>When unknown, what ended the job.</summary>
    public StopCause StopCause { get; internal init; }

    /// <summary>When unknown, what ended the job, in words for a user.</summary>
    public string? Reason { get; internal init; }

    /// <summary>The number of cubes closed.</summary>
    public long Cubes { get; internal init; }

    /// <summary>When unknown, how far the cubes had come; see <see cref="SolveProgress.ClosedShare"/>.</summary>
    public double? ClosedShare { get; internal init; }

    /// <summary>When unknown, what the rest would have taken; see <see cref="SolveProgress.TimeLeft"/>.</summary>
    public TimeSpan? TimeLeft { get; internal init; }

    /// <summary>The effort of all workers, in a unit that does not depend on the machine or its load.</summary>
    public long Ticks { get; internal init; }

    /// <summary>
    /// Of a deterministic job, the ticks from its start to its end if each worker had a core; otherwise null.
    /// </summary>
    public long? Makespan { get; internal init; }

    /// <summary>The wall time that the job ran, without its time in a queue.</summary>
    public TimeSpan Elapsed { get; internal init; }

    /// <summary>What the workers did.</summary>
    public SolveStatistics Statistics { get; internal init; }

    /// <summary>How often each rule of a paper's procedure fired. It is empty for the other engines.</summary>
    public IReadOnlyList<RuleCount> Rules { get; internal init; } = [];

    /// <summary>Of a count or a listing that has ended, the number of models in decimal digits.</summary>
    internal string? Count { get; init; }

    /// <summary>What a user might not expect of the answer.</summary>
    internal string? Warning { get; init; }

    /// <summary>The most bytes that its engines held at once. It does not leave the process that ran the job.</summary>
    internal long EngineMemory { get; init; }

    /// <summary>This result with the figures of its job's last progress.</summary>
    internal SolveResult With(SolveProgress end) => this with
    {
        Cubes = end.Cubes,
        ClosedShare = Verdict == Verdict.Unknown ? end.ClosedShare : null,
        TimeLeft = Verdict == Verdict.Unknown ? end.TimeLeft : null,
        Ticks = end.Ticks,
        Statistics = end.Statistics,
        Elapsed = end.Elapsed,
    };

    internal static SolveResult Satisfiable(Model model, string method) =>
        new() { Verdict = Verdict.Satisfiable, Model = model, Method = method };

    internal static SolveResult Unsatisfiable(int[] failedAssumptions, string method) =>
        new() { Verdict = Verdict.Unsatisfiable, FailedAssumptions = failedAssumptions, Method = method };

    /// <summary>For a job whose clock has cancelled its token.</summary>
    internal static SolveResult Stopped(JobClock clock) =>
        Stopped(clock.IsCancelledByCaller ? Jobs.StopCause.Cancelled : Jobs.StopCause.Timeout);

    internal static SolveResult Stopped(StopCause cause) => new()
    {
        StopCause = cause,
        Reason = cause switch
        {
            StopCause.Timeout => "the time limit was reached",
            StopCause.Cancelled => "the job was cancelled",
            StopCause.GaveUp => "the engine gave up",
            _ => "the machine ran out of memory",
        },
    };
}
