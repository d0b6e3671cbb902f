using System.Runtime.ExceptionServices;
using SatCluster.Solver.Engines;
using SatCluster.Solver.Engines.Cdcl.Preprocessing;
using SatCluster.Solver.Engines.Classes;
using SatCluster.Solver.Engines.Reconstruction;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Lockstep;
using SatCluster.Solver.Memory;
using SatCluster.Solver.Proofs;
using SatCluster.Solver.Splitting;

namespace SatCluster.Solver.Jobs;

/// <summary>
/// A formula's way to its result, the same under every driver: classes, preprocessing, classes again, a first try,
/// the search, and the check of the answer. It runs on the calling thread, and only the search takes more.
/// </summary>
internal sealed class Job : IDisposable
{
    // Preprocessing a formula up to this size is over before a timeout could be missed by much.
    private const int LiteralsWithoutTimers = 5_000;

    // Search allocates no managed memory, so nothing else would return what reading so large a formula left behind.
    private const int LiteralsWorthCollecting = 10_000_000;

    private readonly Formula _formula;
    private readonly SolveOptions _options;
    private readonly IProgress<SolveProgress>? _progress;
    private readonly UserAssumptions _assumptions;
    private readonly Resumption? _resumption;
    private readonly MemoryBudget _memory;
    private readonly EngineOptions _engine;
    private readonly JobProof? _proof;
    private readonly JobClock _clock;
    private readonly PublishedEngine? _published;
    private readonly IPhaseObserver? _phases;

    private ProgressTicker? _ticker;
    private SolvePhase _phase;
    private long _preprocessingTicks;
    private long _preprocessingPropagations;
    private ModelExtension? _extension;
    private SearchSite? _site;
    private Search? _search;

    private Job(
        Formula formula,
        SolveOptions options,
        ISearchDriver driver,
        IProgress<SolveProgress>? progress,
        CancellationToken cancellation)
    {
        _formula = formula;
        _options = options;
        _progress = progress;
        _resumption = driver.Resumption;
        _extension = _resumption?.Extension;
        _assumptions = new UserAssumptions(formula, options.Assumptions);
        _memory = new MemoryBudget(options.MemoryLimit ?? long.MaxValue);
        _engine = new EngineOptions { Seed = options.Seed, Techniques = options.Techniques, Hurried = options.Hurried };
        bool needsProof = options.NeedsProof || driver.ProofKeeper is not null;
        if (needsProof)
            OptionRules.CheckProvable(options);
        _phases = driver.Phases;
        _proof = needsProof ? new JobProof(formula, options, driver) : null;
        _clock = new JobClock(options.Timeout, cancellation);
        _published = options.IsClassic ? new PublishedEngine(formula, options) : null;
    }

    /// <exception cref="ProofException">The proof cannot be written, or fails its check.</exception>
    public static SolveResult Run(
        Formula formula,
        SolveOptions options,
        ISearchDriver driver,
        IProgress<SolveProgress>? progress,
        CancellationToken cancellation)
    {
        driver = options.Deterministic ? new LockstepDriver(options, driver) : driver;
        return options.CubesOnly && formula.CubeCount > 0
            ? ConfinedJob.Run(formula, options, Solve, cancellation)
            : Solve(formula);

        SolveResult Solve(Formula posed)
        {
            using var job = new Job(posed, options, driver, progress, cancellation);
            SolveResult result = job.DecideOrStop(driver);
            return driver.Complete((job._published?.Complete(result) ?? result).With(job.Snapshot()));
        }
    }

    public void Dispose()
    {
        _ticker?.Dispose();
        _proof?.Dispose();
        _clock.Dispose();
    }

    private SolveResult DecideOrStop(ISearchDriver driver)
    {
        try
        {
            return Decide(driver);
        }
        catch (OperationCanceledException) when (_clock.Token.IsCancellationRequested)
        {
            return SolveResult.Stopped(_clock.Cause);
        }
        catch (TickLimitException exception)
        {
            return SolveResult.Stopped(StopCause.Timeout) with { Reason = exception.Message };
        }
        catch (MemoryLimitException exception)
        {
            return SolveResult.Stopped(StopCause.MemoryLimit) with { Reason = exception.Message };
        }
        catch (OutOfMemoryException)
        {
            return SolveResult.Stopped(StopCause.MemoryLimit);
        }
    }

    private SolveResult Decide(ISearchDriver driver)
    {
        _clock.Poll();
        _clock.Token.ThrowIfCancellationRequested();
        if (_formula.Clauses.LiteralCount > LiteralsWithoutTimers)
            StartTimers();

        if (_assumptions.Contradicted is not 0 and int assumption)
        {
            _proof?.ConcludeContradiction(assumption, _clock.Token);
            return SolveResult.Unsatisfiable([assumption, -assumption], "trivial");
        }

        var poser = new ProblemPoser(_formula, _options, _assumptions.Literals, _resumption, _clock.Token);
        ClauseSet clauses = _formula.Clauses;
        Decision? decision = _published is not null ? SolveAsPublished(_published)
            : _options.Preprocess ? Preprocess(ref clauses, poser)
            : null;
        (Answer answer, string method) = decision ?? Search(clauses, poser, driver);
        if (answer.Verdict == Verdict.Unknown)
            return SolveResult.Stopped(StopCause.GaveUp);
        if (answer.Model is { } values)
        {
            _phases?.Begin("check");
            _extension?.Extend(values);
            return SolveResult.Satisfiable(_assumptions.ToCheckedModel(values), method);
        }

        int[] failed = _assumptions.FailedIn(answer.Refutation!);
        if (_proof is not null)
        {
            _phase = SolvePhase.Proving;
            _phases?.Begin("prove");
            StartTimers();
            _proof.Conclude(answer.Refutation!, failed, _clock.Token);
        }

        return SolveResult.Unsatisfiable(failed, method);
    }

    private Decision SolveAsPublished(PublishedEngine published)
    {
        _phase = SolvePhase.Searching;
        _phases?.Begin("search");
        StartTimers();
        return new Decision(published.Solve(_assumptions.Literals, _proof?.Log, _clock.Token), published.Name);
    }

    private Decision? Preprocess(ref ClauseSet clauses, ProblemPoser poser)
    {
        if (_resumption is not null)
            return null;
        if (SolveByClass(clauses) is { } decision)
            return decision;

        Simplification simplified =
            Preprocessor.Run(clauses, poser.Frozen(), _engine, _memory, _proof?.Log, _clock.Token, _phases);
        _preprocessingTicks += simplified.Ticks;
        _preprocessingPropagations = simplified.Propagations;
        _extension = simplified.Extension;
        clauses = simplified.Clauses;
        if (_formula.Clauses.LiteralCount > LiteralsWorthCollecting)
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);

        Decision? afterwards = SolveByClass(clauses);

        // With only units left, or the empty clause, the credit is not a class's.
        return afterwards is not null && clauses.LiteralCount <= clauses.Count
            ? afterwards with { Method = simplified.Method }
            : afterwards;
    }

    private Decision? SolveByClass(ClauseSet clauses)
    {
        _phases?.Begin("classify");
        if (ClassSolver.TrySolve(clauses, _assumptions.Literals, _proof?.Log, _clock.Token) is not { } solved)
            return null;

        _preprocessingTicks += solved.Ticks;
        return new Decision(solved.Answer, solved.Method);
    }

    private Decision Search(ClauseSet clauses, ProblemPoser poser, ISearchDriver driver)
    {
        _phase = SolvePhase.Searching;
        SearchProblem problem = _resumption?.Problem ?? poser.Pose(clauses, _proof?.Log.Clock ?? 0, _engine);
        using SearchSite site = _site = new SearchSite(_options.Workers, _memory, _proof?.Workspace, _clock);
        HostedWorker first = site.Open(0, problem)!;
        try
        {
            bool tries = poser.Strategy != Strategy.Cubes && _resumption is null;
            if (tries)
                _phases?.Begin("try");
            Answer answer = first.TryAlone(tries ? problem.Pacing.FirstTry : 0);
            return answer.Verdict == Verdict.Unknown
                ? SearchTogether(problem, poser.Strategy, first, driver)
                : new Decision(answer, answer.Method ?? "cdcl");
        }
        finally
        {
            site.Retire(first);
        }
    }

    private Decision SearchTogether(SearchProblem problem, Strategy strategy, HostedWorker first, ISearchDriver driver)
    {
        _clock.Token.ThrowIfCancellationRequested();
        _phases?.Begin("search");
        StartTimers();
        var coordinator = new Coordinator(strategy, problem.Pacing, problem.Assumptions, _proof?.Log);
        if (_resumption?.Checkpoint is { } checkpoint)
            coordinator.Restore(checkpoint);
        _search = new Search(problem, coordinator, _site!, first, _options.Workers)
        {
            Extension = _extension,
            StartTicks = Snapshot().Ticks,
        };
        driver.Run(_search);

        // An answer stands if another worker ran out of memory or disk meanwhile. Any other failure is a fault.
        (coordinator, ExceptionDispatchInfo? failure) = (_search.Coordinator, _search.Site.Failure);
        if (!coordinator.IsDecided || failure?.SourceException is not (MemoryLimitException or ProofException))
            failure?.Throw();
        if (!coordinator.IsDecided)
            throw new OperationCanceledException(_clock.Token);

        return new Decision(coordinator.Answer, coordinator.MethodUnder(problem));
    }

    private void StartTimers()
    {
        _clock.StartTimer();
        if (_progress is not null)
            _ticker ??= new ProgressTicker(_progress, Snapshot);
    }

    private SolveProgress Snapshot()
    {
        Effort effort = _site?.Effort ?? _published?.Effort ?? default;
        return new SolveProgress
        {
            Phase = _phase,
            Elapsed = _clock.Elapsed,
            Ticks = _preprocessingTicks + effort.Ticks,
            Statistics = effort.Statistics.Plus(new SolveStatistics { Propagations = _preprocessingPropagations }),
        }.With(_search?.Coordinator.Progress ?? CubeProgress.None);
    }

    private sealed record Decision(Answer Answer, string Method);
}
