using SatCluster.Solver.Cdcl;
using SatCluster.Solver.Classes;
using SatCluster.Solver.Classic;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Memory;
using SatCluster.Solver.Preprocessing;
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
    private readonly ClassicEngine? _classic;

    private ProgressTicker? _ticker;
    private SolvePhase _phase;
    private long _preprocessingTicks;
    private long _preprocessingPropagations;
    private ModelExtension? _extension;
    private SearchSite? _site;
    private Coordinator? _coordinator;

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
        _proof = needsProof ? new JobProof(formula, options, driver) : null;
        _clock = new JobClock(options.Timeout, cancellation);
        _classic = options.IsClassic ? new ClassicEngine(formula, options) : null;
    }

    /// <summary>A walk closes no cube, and lookahead does nothing but split.</summary>
    private Strategy Strategy => _options.Engine switch
    {
        Engine.Walk => Strategy.Portfolio,
        Engine.Lookahead => Strategy.Cubes,
        _ => _options.Strategy,
    };

    /// <exception cref="ProofException">The proof cannot be written, or fails its check.</exception>
    public static SolveResult Run(
        Formula formula,
        SolveOptions options,
        ISearchDriver driver,
        IProgress<SolveProgress>? progress,
        CancellationToken cancellation)
    {
        using var job = new Job(formula, options, driver, progress, cancellation);
        SolveResult result = job.DecideOrStop(driver);
        result = job._classic?.Complete(result) ?? result;
        SolveProgress end = job.Snapshot();
        return result.With(end);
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

        ClauseSet clauses = _formula.Clauses;
        Decision? decision = _classic is not null ? SolveAsPublished(_classic)
            : _options.Preprocess ? Preprocess(ref clauses)
            : null;
        (Answer answer, string method) = decision ?? Search(clauses, driver);
        if (answer.Verdict == Verdict.Unknown)
            return SolveResult.Stopped(StopCause.GaveUp);
        if (answer.Model is { } values)
        {
            _extension?.Extend(values);
            return SolveResult.Satisfiable(_assumptions.ToCheckedModel(values), method);
        }

        int[] failed = _assumptions.FailedIn(answer.Refutation!);
        if (_proof is not null)
        {
            _phase = SolvePhase.Proving;
            StartTimers();
            _proof.Conclude(answer.Refutation!, failed, _clock.Token);
        }

        return SolveResult.Unsatisfiable(failed, method);
    }

    private Decision SolveAsPublished(ClassicEngine classic)
    {
        _phase = SolvePhase.Searching;
        StartTimers();
        return new Decision(classic.Solve(_assumptions.Literals, _proof?.Log, _clock.Token), classic.Name);
    }

    private Decision? Preprocess(ref ClauseSet clauses)
    {
        if (_resumption is not null)
            return null;
        if (SolveByClass(clauses) is { } decision)
            return decision;

        Simplification simplified =
            Preprocessor.Run(clauses, _assumptions.Literals, _engine, _memory, _proof?.Log, _clock.Token);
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
        if (ClassSolver.TrySolve(clauses, _assumptions.Literals, _proof?.Log, _clock.Token) is not { } solved)
            return null;

        _preprocessingTicks += solved.Ticks;
        return new Decision(solved.Answer, solved.Method);
    }

    private Decision Search(ClauseSet clauses, ISearchDriver driver)
    {
        _phase = SolvePhase.Searching;
        SearchProblem problem = _resumption?.Problem ?? Pose(clauses);
        using SearchSite site = _site = new SearchSite(_options.Workers, _memory, _proof?.Workspace, _clock);
        HostedWorker first = site.Open(0, problem)!;
        try
        {
            bool tries = Strategy != Strategy.Cubes && _resumption is null;
            Answer answer = first.TryAlone(tries ? problem.Pacing.FirstTry : 0);
            return answer.Verdict == Verdict.Unknown
                ? SearchTogether(problem, site, first, driver)
                : new Decision(answer, answer.Method ?? "cdcl");
        }
        finally
        {
            site.Retire(first);
        }
    }

    private SearchProblem Pose(ClauseSet clauses)
    {
        Pacing pacing = _options.ForceSplits ? Pacing.Forced : Pacing.For(clauses);
        return new SearchProblem(clauses, _assumptions.Literals, _proof?.Log.Clock ?? 0, _engine, pacing)
        {
            Procedure = _options.Engine,
        };
    }

    private Decision SearchTogether(SearchProblem problem, SearchSite site, HostedWorker first, ISearchDriver driver)
    {
        _clock.Token.ThrowIfCancellationRequested();
        StartTimers();
        _coordinator = new Coordinator(Strategy, problem.Pacing, problem.Assumptions, _proof?.Log);
        if (_resumption?.Checkpoint is { } checkpoint)
            _coordinator.Restore(checkpoint);
        driver.Run(new Search(problem, _coordinator, site, first, _options.Workers) { Extension = _extension });

        // An answer stands if another worker ran out of memory or disk meanwhile. Any other failure is a fault.
        if (!_coordinator.IsDecided || site.Failure?.SourceException is not (MemoryLimitException or ProofException))
            site.Failure?.Throw();
        if (!_coordinator.IsDecided)
            throw new OperationCanceledException(_clock.Token);

        return new Decision(_coordinator.Answer, _coordinator.MethodUnder(problem.Procedure));
    }

    private void StartTimers()
    {
        _clock.StartTimer();
        if (_progress is not null)
            _ticker ??= new ProgressTicker(_progress, Snapshot);
    }

    private SolveProgress Snapshot()
    {
        Effort effort = _site?.Effort ?? _classic?.Effort ?? default;
        return new SolveProgress
        {
            Phase = _phase,
            Elapsed = _clock.Elapsed,
            Ticks = _preprocessingTicks + effort.Ticks,
            Statistics = effort.Statistics.Plus(new SolveStatistics { Propagations = _preprocessingPropagations }),
        }.With(_coordinator?.Progress ?? CubeProgress.None);
    }

    private sealed record Decision(Answer Answer, string Method);
}
