using SatCluster.Solver.Engines;
using SatCluster.Solver.Engines.Cdcl.Preprocessing;
using SatCluster.Solver.Engines.Reconstruction;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Jobs.Drivers;
using SatCluster.Solver.Jobs.Options;
using SatCluster.Solver.Memory;
using SatCluster.Solver.Parallelism.Cubes;
using SatCluster.Solver.Parallelism.Hosting;

namespace SatCluster.Solver.Jobs.Kinds;

/// <summary>What one run of a job of any kind has to work with: its input, its limits and its figures.</summary>
internal sealed class JobContext : IDisposable
{
    // Preprocessing a formula up to this size is over before a timeout could be missed by much.
    private const int LiteralsWithoutTimers = 5_000;

    // Search allocates no managed memory, so nothing else would return what reading so large a formula left behind.
    private const int LiteralsWorthCollecting = 10_000_000;

    private readonly IProgress<SolveProgress>? _progress;
    private ProgressTicker? _ticker;
    private SolvePhase _phase;
    private long _propagations;

    public JobContext(
        Formula formula,
        SolveOptions options,
        ISearchDriver driver,
        IProgress<SolveProgress>? progress,
        CancellationToken cancellation)
    {
        (Formula, Options, Driver, _progress) = (formula, options, driver, progress);
        Extension = driver.Resumption?.Extension;
        Memory = new MemoryBudget(options.MemoryLimit ?? long.MaxValue);
        Engine = new EngineOptions
        {
            Seed = options.Seed,
            Techniques = options.Techniques,
            ShortIntervals = options.ShortIntervals,
        };
        if (options.NeedsProof || driver.ProofKeeper is not null)
        {
            OptionRules.CheckProvable(options);
            Proof = JobCheck.Suits(options, driver)
                ? new JobCheck(formula.Clauses, Memory)
                : new JobProof(formula, options, driver);
        }

        Clock = new JobClock(options.Timeout, cancellation);
    }

    public Formula Formula { get; }

    public SolveOptions Options { get; }

    public ISearchDriver Driver { get; }

    public MemoryBudget Memory { get; }

    /// <summary>The options of worker 0.</summary>
    public EngineOptions Engine { get; }

    public IJobProof? Proof { get; }

    public JobClock Clock { get; }

    /// <summary>Turns a model of the simplified formula into one of the formula.</summary>
    public ModelExtension? Extension { get; set; }

    /// <summary>What it has spent outside its engines.</summary>
    public long PreparationTicks { get; set; }

    /// <summary>Tells what its engines have spent, on any thread.</summary>
    public Func<Effort>? EngineEffort { get; set; }

    public Search? Search { get; set; }

    /// <summary>Throws if the job is over before it has begun.</summary>
    public void Start()
    {
        Clock.Poll();
        Clock.Token.ThrowIfCancellationRequested();
        if (Formula.Clauses.LiteralCount > LiteralsWithoutTimers)
            StartTimers();
    }

    /// <summary>Begins a step, and names it to those who watch.</summary>
    public void Enter(SolvePhase phase, string name)
    {
        _phase = phase;
        Driver.Phases?.Begin(name);
    }

    /// <summary>To be called before a step that may take long.</summary>
    public void StartTimers()
    {
        Clock.StartTimer();
        if (_progress is not null)
            _ticker ??= new ProgressTicker(_progress, Snapshot);
    }

    public Simplification Preprocess(ClauseSet clauses, Literal[] frozen)
    {
        Simplification simplified = Driver.TeamOf(Options.Workers) is { Size: > 1 } team
            ? new TeamPreprocessor(team, Engine, Memory, Proof?.Log, Clock.Token).Run(clauses, frozen, Driver.Phases)
            : Preprocessor.Run(clauses, frozen, Engine, Memory, Proof?.Log, Clock.Token, Driver.Phases);
        PreparationTicks += simplified.Ticks;
        _propagations += simplified.Propagations;
        Memory.Take(simplified.Extension.Bytes);
        if (clauses.LiteralCount > LiteralsWorthCollecting)
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        return simplified;
    }

    public ClauseSet FactorInCommon(Simplification simplified)
    {
        (ClauseSet clauses, long ticks) =
            Preprocessor.FactorInCommon(simplified, Engine, Memory, Proof?.Log, Clock.Token);
        PreparationTicks += ticks;
        return clauses;
    }

    public SolveProgress Snapshot()
    {
        Effort effort = EngineEffort?.Invoke() ?? default;
        return new SolveProgress
        {
            Phase = _phase,
            Elapsed = Clock.Elapsed,
            Ticks = PreparationTicks + effort.Ticks,
            Statistics = effort.Statistics.Plus(new SolveStatistics { Propagations = _propagations }),
        }.With(Search?.Coordinator.Progress ?? CubeProgress.None);
    }

    public void Dispose()
    {
        _ticker?.Dispose();
        Proof?.Dispose();
        Clock.Dispose();
    }
}
