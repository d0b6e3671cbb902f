using System.Globalization;
using System.Numerics;
using SatCluster.Solver.Enumeration;
using SatCluster.Solver.Enumeration.Regions;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;
using SatCluster.Solver.Parallelism.Protocol;

namespace SatCluster.Solver.Jobs.Kinds;

/// <summary>Counts or lists a formula's models. A listing's output is pieces of <see cref="ListedModels"/>.</summary>
internal sealed class EnumerationJob : IJobKind
{
    private const long LeaseTicks = 4_000_000;

    // A few tenths of a second, so that a round trip between machines hardly counts.
    private const long RemoteLeaseTicks = 20_000_000;
    private const long MostQuickBits = 100_000;

    private Selection _selection = null!;

    public SearchProblem Prepare(JobContext job)
    {
        job.Start();
        SolveOptions options = job.Options;
        bool isCount = options.Kind == JobKind.Count;
        _selection = new Selection(job.Formula, options.Assumptions, options.Projection, isCount, job.Clock.Token);
        if (job.Driver.Resumption is { } resumption)
            return resumption.Problem;

        // The shown variables are frozen, so exactly the same assignments of them extend to a model afterwards.
        (ClauseSet clauses, Variable[] shown, _) = _selection.Problem;
        if (isCount && options.Preprocess)
            clauses = job.Preprocess(clauses, Array.ConvertAll(shown, variable => variable.Positive)).Clauses;

        long ticks = options.CubeTicks ?? (job.Driver.SpansMachines ? RemoteLeaseTicks : LeaseTicks);
        Pacing pacing = options.ForceSplits ? Pacing.Forced : new Pacing { LongestLease = ticks };
        return new SearchProblem(clauses, [], 0, job.Engine, pacing) { Kind = options.Kind, Shown = shown };
    }

    public WorkerFactory Work(SearchProblem problem, MemoryBudget memory)
    {
        var engines = new RegionEngines(ProblemOf(problem), memory);
        return (id, _, _) => new RegionWorker(id, engines);
    }

    public ICoordinator Coordinate(JobContext job, SearchProblem problem) => new RegionCoordinator(
        ProblemOf(problem).Whole,
        problem.Pacing.LongestLease,
        job.Options.Limit ?? long.MaxValue,
        models => job.Driver.Output?.Invoke(new ListedModels(_selection.Numbers, models).Pack()));

    public SolveResult Conclude(JobContext job, ICoordinator? coordinator)
    {
        var decided = (RegionCoordinator)coordinator!;
        bool isCount = job.Options.Kind == JobKind.Count;
        BigInteger count = isCount
            ? Multiplier.Apply(job.Options.Multiplier, decided.Total << _selection.FreeVariables)
            : decided.Listed;
        return new SolveResult
        {
            Verdict = count.IsZero ? Verdict.Unsatisfiable : Verdict.Satisfiable,
            Method = isCount ? "count" : "list",
            Count = Digits(count, job.Clock.Token),
            FailedAssumptions = count.IsZero ? [.. job.Options.Assumptions.Distinct()] : [],
        };
    }

    private static EnumerationProblem ProblemOf(SearchProblem problem) =>
        new(problem.Clauses, problem.Shown, problem.Kind == JobKind.Count);

    /// <summary>Millions of digits take seconds, in a call that cannot be cancelled but can be left behind.</summary>
    private static string Digits(BigInteger count, CancellationToken cancellation)
    {
        return count.GetBitLength() < MostQuickBits
            ? Format()
            : Task.Run(Format, cancellation).WaitAsync(cancellation).GetAwaiter().GetResult();

        string Format() => count.ToString(CultureInfo.InvariantCulture);
    }
}
