using SatCluster.Solver.Engines;
using SatCluster.Solver.Engines.Cdcl.Preprocessing;
using SatCluster.Solver.Engines.Classes;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Jobs.Drivers;
using SatCluster.Solver.Memory;
using SatCluster.Solver.Parallelism.Coordinating;
using SatCluster.Solver.Parallelism.Hosting;
using SatCluster.Solver.Parallelism.Protocol;
using SatCluster.Solver.Parallelism.Workers;
using SatCluster.Solver.Proofs;
using SatCluster.Solver.Proofs.Checking.RealTime;

namespace SatCluster.Solver.Jobs.Kinds;

/// <summary>
/// Decides a formula: classes, preprocessing, classes again, a first try, the search, and the check of the answer.
/// </summary>
internal sealed class DecisionJob : IJobKind
{
    private const string OutsideCubes = "the model lies in none of the given cubes; --cubes-only searches them alone";

    private UserAssumptions _assumptions = null!;
    private PublishedEngine? _published;
    private Strategy _strategy;
    private Decision? _decision;
    private Func<int, IProofLog, IProofLog>? _tamper;

    public SearchProblem? Prepare(JobContext job)
    {
        _assumptions = new UserAssumptions(job.Formula, job.Options.Assumptions);
        _published = job.Options.IsPublished ? new PublishedEngine(job.Formula, job.Options) : null;
        _tamper = job.Options.Tamper;
        job.Start();
        if (_assumptions.Contradicted != 0)
            return null;

        Resumption? resumption = job.Driver.Resumption;
        var builder = new SearchProblemBuilder(
            job.Formula, job.Options, _assumptions.Literals, resumption, job.Clock.Token);
        _strategy = builder.Strategy;
        if (resumption is not null)
        {
            job.Proof?.BeginSearch(resumption.Problem.Clauses);
            return Keeping(job, resumption.Problem);
        }

        ClauseSet clauses = job.Formula.Clauses;
        _decision = _published is not null ? SolveAsPublished(job, _published)
            : job.Options.Preprocess ? Preprocess(job, ref clauses, builder)
            : null;
        if (_decision is not null)
            return null;

        clauses = job.Proof?.BeginSearch(clauses) ?? clauses;
        return Keeping(job, builder.Build(clauses, job.Proof?.Log.Clock ?? 0, job.Engine));
    }

    public WorkerFactory Work(SearchProblem problem, MemoryBudget memory)
    {
        if (Premises.IfSealed(problem.Clauses) is not { } premises)
            return (id, log, hub) => new SearchWorker(id, problem, memory, log, hub);

        return (id, _, hub) =>
        {
            var checker = new StepChecker(premises, memory) { IsForgetful = problem.Engine.ShortIntervals };
            IProofLog log = _tamper?.Invoke(id, checker) ?? checker;
            return new CheckedWorker(new SearchWorker(id, problem, memory, log, hub), checker);
        };
    }

    public bool TryAlone(JobContext job, SearchProblem problem, HostedWorker first)
    {
        if (_strategy == Strategy.Cubes || job.Driver.Resumption is not null)
            return false;

        job.Enter(SolvePhase.Searching, "try");
        var worker = (SearchWorker)(first.Searcher is CheckedWorker wrapped ? wrapped.Inner : first.Searcher);
        while (_decision is null && worker.Ticks < problem.Pacing.FirstTry && !first.MustStop())
        {
            if (worker.TryWhole(job.Clock.Token) is { Verdict: not Verdict.Unknown } answer)
                _decision = new Decision(answer, answer.Method ?? "cdcl");
        }

        return _decision is not null;
    }

    public ICoordinator Coordinate(JobContext job, SearchProblem problem) =>
        new Coordinator(_strategy, problem.Pacing, problem.Assumptions, job.Proof?.Log);

    public SolveResult Conclude(JobContext job, ICoordinator? coordinator)
    {
        if (_assumptions.Contradicted is not 0 and int assumption)
        {
            job.Proof?.ConcludeContradiction(assumption, job.Clock.Token);
            return SolveResult.Unsatisfiable([assumption, -assumption], "trivial");
        }

        (Answer answer, string method) = coordinator is Coordinator decided
            ? new Decision(decided.Answer, decided.MethodUnder(job.Search!.Problem))
            : _decision!;
        if (answer.Verdict == Verdict.Unknown)
            return SolveResult.Stopped(StopCause.GaveUp);
        if (answer.Model is { } values)
        {
            job.Driver.Phases?.Begin("check");
            job.Extension?.Extend(values);
            Model model = _assumptions.ToCheckedModel(values.AsSpan(0, job.Formula.Clauses.VariableCount));
            return job.Formula.CubeCount == 0 || model.LiesInCubeOf(job.Formula)
                ? SolveResult.Satisfiable(model, method)
                : SolveResult.Satisfiable(model, method) with { Warning = OutsideCubes };
        }

        int[] failed = _assumptions.FailedIn(answer.Refutation!);
        if (job.Proof is not null)
        {
            job.Enter(SolvePhase.Proving, "prove");
            job.StartTimers();
            job.Proof.Conclude(answer.Refutation!, failed, job.Clock.Token);
        }

        return SolveResult.Unsatisfiable(failed, method);
    }

    public SolveResult Complete(SolveResult result) => _published?.Complete(result) ?? result;

    private static SearchProblem Keeping(JobContext job, SearchProblem problem) =>
        job.Driver.KeepsWork ? KeptClauses.Into(problem, job.Driver.Resumption?.Learned) : problem;

    private Decision SolveAsPublished(JobContext job, PublishedEngine published)
    {
        job.EngineEffort = () => published.Effort;
        job.Enter(SolvePhase.Searching, "search");
        job.StartTimers();
        return new Decision(published.Solve(_assumptions.Literals, job.Proof?.Log, job.Clock.Token), published.Name);
    }

    private Decision? Preprocess(JobContext job, ref ClauseSet clauses, SearchProblemBuilder builder)
    {
        if (SolveByClass(job, clauses) is { } decision)
            return decision;

        Simplification simplified = job.Preprocess(clauses, builder.Frozen());
        (clauses, job.Extension) = (simplified.Clauses, simplified.Extension);
        Decision? afterwards = SolveByClass(job, clauses);
        if (afterwards is null && builder.FactorsInCommon)
            clauses = job.FactorInCommon(simplified);

        // With only units left, or the empty clause, the credit is not a class's.
        return afterwards is not null && clauses.LiteralCount <= clauses.Count
            ? afterwards with { Method = simplified.Method }
            : afterwards;
    }

    private Decision? SolveByClass(JobContext job, ClauseSet clauses)
    {
        job.Enter(SolvePhase.Preprocessing, "classify");
        if (ClassSolver.TrySolve(clauses, _assumptions.Literals, job.Proof?.Log, job.Clock.Token) is not { } solved)
            return null;

        job.PreparationTicks += solved.Ticks;
        return new Decision(solved.Answer, solved.Method);
    }

    private sealed record Decision(Answer Answer, string Method);
}
