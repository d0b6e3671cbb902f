using SatCluster.Solver.Engines;
using SatCluster.Solver.Engines.Branching;
using SatCluster.Solver.Jobs.Options;
using SatCluster.Solver.Parallelism.Cubes;
using SatCluster.Solver.Parallelism.Protocol;
using SatCluster.Solver.Proofs;
using SatCluster.Solver.Research.Lockstep;
using SatCluster.Solver.Splitting.Heuristics;

namespace SatCluster.Solver.Jobs;

/// <summary>How to solve one formula. The defaults suit most.</summary>
public sealed record SolveOptions
{
    /// <summary>The largest value of <see cref="Workers"/>.</summary>
    internal const int MaxWorkers = 4096;

    internal static SolveOptions Default { get; } = new();

    /// <summary>The most workers that the job may use. By default, the cores that the process may use.</summary>
    public int Workers { get; init; } = Environment.ProcessorCount;

    /// <summary>The wall time after which the job ends as unknown, or null for no limit.</summary>
    public TimeSpan? Timeout { get; init; }

    /// <summary>The bytes that the job's engines may hold together, or null for no limit.</summary>
    public long? MemoryLimit { get; init; }

    /// <summary>How the workers share the search.</summary>
    public Strategy Strategy { get; init; }

    /// <summary>Whether to look for an easy class and to simplify before the search. True by default.</summary>
    public bool Preprocess { get; init; } = true;

    /// <summary>The procedure that searches.</summary>
    public Engine Engine { get; init; }

    /// <summary>The k of PURL(F, k) in <see cref="Engine.SolveRemLit"/>, from 1, the default, to 256.</summary>
    public int PurlLevel { get; init; } = 1;

    /// <summary>Seeds every random choice. With one worker, equal seeds give equal results and ticks.</summary>
    public int Seed { get; init; }

    /// <summary>DIMACS literals that the model must make true. They may name variables of no clause.</summary>
    public IReadOnlyList<int> Assumptions { get; init; } = [];

    /// <summary>Where to write the proof if the answer is unsatisfiable. No other answer writes there.</summary>
    public string? ProofPath { get; init; }

    /// <summary>The format of the file at <see cref="ProofPath"/>.</summary>
    public ProofFormat ProofFormat { get; init; }

    /// <summary>
    /// Whether to check the proof before an unsatisfiable answer is reported. Without a <see cref="ProofPath"/>, each
    /// step is checked as it is made, and none is stored. Models are always checked.
    /// </summary>
    public bool Verify { get; init; }

    /// <summary>
    /// The heuristic that splits cubes: <c>lookahead</c>, the default, <c>propagation</c>, <c>activity</c>,
    /// <c>jeroslow-wang</c>, <c>moms</c>, <c>horn</c>, <c>random</c>, <c>list</c>, <c>none</c>, or a registered name.
    /// </summary>
    public string Split { get; init; } = SplitHeuristics.Lookahead;

    /// <summary>The DIMACS literals on which the heuristic <c>list</c> splits, in order.</summary>
    public IReadOnlyList<int> SplitVariables { get; init; } = [];

    /// <summary>
    /// Makes the caller's own heuristic, once for each worker. It takes the place of <see cref="Split"/>.
    /// </summary>
    public Func<ISplitHeuristic>? Heuristic { get; init; }

    /// <summary>What a cube should cost to conquer, or null to let that follow the cost of a split.</summary>
    public long? CubeTicks { get; init; }

    /// <summary>Whether only a model inside one of the formula's cubes counts, if it has any.</summary>
    public bool CubesOnly { get; init; }

    /// <summary>The registered program that conquers cubes, or null for our own engines.</summary>
    public string? External { get; init; }

    /// <summary>
    /// Whether to simulate the workers, up to 256, on the calling thread. Equal seeds then give equal results and
    /// ticks, and the result has a <see cref="SolveResult.Makespan"/>.
    /// </summary>
    public bool Deterministic { get; init; }

    /// <summary>In a deterministic job, the ticks that a message takes.</summary>
    public long Latency { get; init; } = Simulation.StandardLatency;

    /// <summary>
    /// In a deterministic job, the makespan past which the search ends as unknown; null for no limit.
    /// </summary>
    public long? MaxTicks { get; init; }

    /// <summary>In a deterministic job, seeds lost messages, deaths and other faults; null for none.</summary>
    public int? FaultSeed { get; init; }

    /// <summary>What is asked of the formula.</summary>
    internal JobKind Kind { get; init; }

    /// <summary>In a count or a listing, the DIMACS variables that tell models apart, or null for all.</summary>
    internal IReadOnlyList<int>? Projection { get; init; }

    /// <summary>In a count, the factor that the formula's text asks for, or null for 1.</summary>
    internal string? Multiplier { get; init; }

    /// <summary>The most models to list, or null for all.</summary>
    internal long? Limit { get; init; }

    /// <summary>Whether a cluster may give a stored answer for the same content and options.</summary>
    internal bool Reuse { get; init; }

    /// <summary>Told of each cube, on its worker's thread. It stays in this process.</summary>
    internal Action<CubeRecord>? CubeLog { get; init; }

    /// <summary>Makes a deterministic job's network, given the silence after which a worker is given up.</summary>
    internal Func<long, Network>? Network { get; init; }

    /// <summary>Stands between a worker, given by its number, and its checker, to put faults in its steps.</summary>
    internal Func<int, IProofLog, IProofLog>? Tamper { get; init; }

    internal Techniques Techniques { get; init; } = Techniques.All;

    /// <summary>Shortens every interval of the engines, so that small formulas reach every technique.</summary>
    internal bool ShortIntervals { get; init; }

    /// <summary>
    /// Shrinks the tick budgets of slices and cubes, so that small formulas are split and share clauses.
    /// </summary>
    internal bool ForceSplits { get; init; }

    /// <summary>Where a paper's procedure tells each step. It stays in this process.</summary>
    internal TextWriter? Trace { get; init; }

    /// <summary>Whether the engine is a paper's procedure.</summary>
    internal bool IsPublished => Engine is >= Engine.Dp and <= Engine.SolveRemLit;

    internal bool NeedsProof => Verify || ProofPath is not null;

    /// <summary>A walk closes no cube, and lookahead does nothing but split.</summary>
    internal bool NeverSplits => IsPublished || Engine == Engine.Walk
        || (Strategy == Strategy.Portfolio && Engine != Engine.Lookahead);

    /// <summary>These options with that many real threads. Simulated workers need none.</summary>
    internal SolveOptions OnThreads(int threads) => Deterministic ? this : this with { Workers = threads };

    /// <exception cref="ArgumentException">An option has a value that means nothing.</exception>
    internal void Validate()
    {
        // A plain solve starts sooner without the table of options.
        if (!ReferenceEquals(this, Default))
            OptionRules.Check(this);
    }
}
