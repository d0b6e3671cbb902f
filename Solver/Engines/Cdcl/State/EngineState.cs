using SatCluster.Solver.Engines.Reconstruction;
using SatCluster.Solver.Memory;
using SatCluster.Solver.Proofs;

namespace SatCluster.Solver.Engines.Cdcl.State;

/// <summary>The parts that search and every simplification share: clauses, assignment, variables and proof.</summary>
internal sealed class EngineState : IDisposable
{
    public EngineState(
        int formulaVariables,
        EngineOptions options,
        MemoryBudget memory,
        IProofLog? log,
        IClauseExchange? exchange = null)
    {
        Options = options;
        Random = new SeededRandom(options.Seed + ((long)options.WorkerIndex << 32));
        Heap = new NativeHeap(memory);
        Space = new VariableSpace(Heap);
        Arena = new ClauseArena(Heap, keepIds: log is not null);
        Watches = new WatchLists(Space);
        Trail = new Trail(Space);
        Marks = new LiteralTable<bool>(Space);
        Variables = new VariableMap(Space, formulaVariables);
        Propagator = new Propagator(this);
        Proof = new ProofTracer(this, log);
        Clauses = new ClauseDatabase(this);
        Collector = new GarbageCollector(this);
        DecisionCut = new DecisionCut(this);
        Exporter = new ClauseExporter(this, exchange);
        Extension = new ModelExtension(memory);
        Substitutions = new Substitutions(isKept: exchange is not null);
    }

    public EngineOptions Options { get; }

    public EngineStatistics Statistics { get; } = new();

    public SeededRandom Random { get; }

    public NativeHeap Heap { get; }

    public VariableSpace Space { get; }

    public ClauseArena Arena { get; }

    public WatchLists Watches { get; }

    public Trail Trail { get; }

    /// <summary>Scratch marks. Whoever sets one clears it before calling another part.</summary>
    public LiteralTable<bool> Marks { get; }

    public VariableMap Variables { get; }

    public Propagator Propagator { get; }

    public ProofTracer Proof { get; }

    public ClauseDatabase Clauses { get; }

    public GarbageCollector Collector { get; }

    public DecisionCut DecisionCut { get; }

    public ClauseExporter Exporter { get; }

    public Substitutions Substitutions { get; }

    public ModelExtension Extension { get; }

    public CancellationToken Cancellation { get; set; }

    public bool IsCancelled => Cancellation.IsCancellationRequested;

    /// <summary>Whether all work must end. It stays so for the rest of the call into the engine.</summary>
    public bool IsHalted => Clauses.IsRefuted || IsCancelled;

    /// <summary>Whether a technique that may work until this tick count can take another step.</summary>
    public bool CanWorkUntil(long tickLimit) => Statistics.Ticks < tickLimit && !IsHalted;

    public void Dispose()
    {
        Heap.Dispose();
        Extension.Discharge();
    }
}
