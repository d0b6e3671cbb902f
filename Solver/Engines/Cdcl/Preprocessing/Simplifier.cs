using SatCluster.Solver.Engines.Cdcl.Deciding;
using SatCluster.Solver.Engines.Cdcl.Learning;
using SatCluster.Solver.Engines.Cdcl.Preprocessing.Elimination;
using SatCluster.Solver.Engines.Cdcl.Preprocessing.Equivalences;
using SatCluster.Solver.Engines.Cdcl.Preprocessing.Parity;
using SatCluster.Solver.Engines.Cdcl.Preprocessing.Probing;
using SatCluster.Solver.Engines.Cdcl.Scheduling;
using SatCluster.Solver.Engines.Cdcl.State;

namespace SatCluster.Solver.Engines.Cdcl.Preprocessing;

/// <summary>
/// Runs the simplification techniques at the root, each only if it is switched on and from tidy clauses. A technique
/// is built when it first runs, so a job that ends early pays for none.
/// </summary>
internal sealed class Simplifier(EngineState state, bool isCautious)
{
    public const int CongruenceTicksPerClause = 16;

    private const int EliminationRounds = 2;
    private const Techniques WithoutWatches =
        Techniques.Congruence | Techniques.Subsume | Techniques.Sweep | Techniques.Factor;

    private Substituter? _substituter;
    private FailedLiteralProber? _prober;
    private TransitiveReducer? _transitiveReducer;
    private Vivifier? _vivifier;
    private Subsumer? _subsumer;
    private Eliminator? _eliminator;
    private GaussianEliminator? _gauss;
    private CongruenceCloser? _congruence;
    private Sweeper? _sweeper;
    private Factorer? _factorer;
    private Backoff _gaussBackoff;
    private Backoff _congruenceBackoff;
    private Backoff _sweepBackoff;
    private Backoff _factorBackoff;

    public void Gauss(long ticks, Phases? phases)
    {
        if (!_gaussBackoff.ShouldSkip() && CanRun(Techniques.Gauss))
            _gaussBackoff.Record((_gauss ??= new GaussianEliminator(state)).Run(After(ticks), phases));
    }

    public void CloseCongruence(long ticks)
    {
        // Its tables cover all clauses, which is wasted on a formula that the budget cannot get through.
        if (state.Clauses.IrredundantCount > ticks / CongruenceTicksPerClause || _congruenceBackoff.ShouldSkip())
            return;

        if (CanRun(Techniques.Congruence))
            _congruenceBackoff.Record((_congruence ??= new CongruenceCloser(state)).Run(After(ticks)));
    }

    public void Sweep(long ticks)
    {
        if (!_sweepBackoff.ShouldSkip() && CanRun(Techniques.Sweep))
            _sweepBackoff.Record((_sweeper ??= new Sweeper(state)).Run(After(ticks)));
    }

    public void Factor(long ticks)
    {
        if (!_factorBackoff.ShouldSkip() && CanRun(Techniques.Factor))
            _factorBackoff.Record((_factorer ??= new Factorer(state)).Run(After(ticks), _eliminator?.Bound ?? 0));
    }

    public void Purl(long ticks)
    {
        if (CanRun(Techniques.Purl))
            new Purl(state).Run(After(ticks));
    }

    public void Substitute()
    {
        if (CanRun(Techniques.Substitute))
            (_substituter ??= new Substituter(state)).Run();
    }

    public void Probe(long ticks)
    {
        if (CanRun(Techniques.Probe))
            (_prober ??= new FailedLiteralProber(state)).Run(After(ticks));
    }

    public void ReduceTransitive(long ticks)
    {
        if (CanRun(Techniques.Transitive))
            (_transitiveReducer ??= new TransitiveReducer(state)).Run(After(ticks));
    }

    public void Vivify(long ticks, GlueTiers tiers)
    {
        if (CanRun(Techniques.Vivify))
            (_vivifier ??= new Vivifier(state, tiers)).Run(After(ticks));
    }

    public void SubsumeLearned(long ticks)
    {
        if (CanRun(Techniques.Subsume))
            (_subsumer ??= new Subsumer(state)).RunWithLearned(After(ticks));
    }

    /// <summary>Alternates subsumption and elimination, since each makes work for the other.</summary>
    public void Eliminate(long ticks)
    {
        for (int round = 0; round < EliminationRounds; round++)
        {
            if (CanRun(Techniques.Subsume))
                (_subsumer ??= new Subsumer(state)).Run(After(ticks));
            if (!state.Options.Uses(Techniques.Eliminate) || state.IsHalted)
                return;

            long tickLimit = After(ticks);
            _eliminator ??= new Eliminator(state, isCautious);
            if (_eliminator.Run(tickLimit) == 0 || !state.CanWorkUntil(tickLimit))
                break;
        }

        _eliminator?.RaiseBoundIfDone();
    }

    private bool CanRun(Techniques technique) =>
        state.Options.Uses(technique) && state.Collector.Tidy(needsWatches: (technique & WithoutWatches) == 0);

    private long After(long ticks) => state.Statistics.Ticks + ticks;
}
