using SatCluster.Solver.Engines.Cdcl.Deciding;
using SatCluster.Solver.Engines.Cdcl.Learning;
using SatCluster.Solver.Engines.Cdcl.Scheduling;
using SatCluster.Solver.Engines.Cdcl.State;

namespace SatCluster.Solver.Engines.Cdcl.Preprocessing;

/// <summary>Interrupts search for two kinds of round, ever more rarely: probing, and variable elimination.</summary>
internal sealed class Inprocessor(EngineState state, GlueTiers tiers, Phases phases)
{
    private const int LeastSearchPerClause = 150;

    private readonly Simplifier _simplifier = new(state, isCautious: false);
    private readonly ConflictSchedule _probing = new(state, 3000, power: 1, logPower: 3);
    private readonly ConflictSchedule _elimination = new(state, 12_000, power: 1, logPower: 2);
    private readonly SearchMeter _probingMeter = new(state);
    private readonly SearchMeter _eliminationMeter = new(state);

    public bool IsDue => IsProbingDue || _elimination.IsDueWithImports(LeastSearchPerClause);

    private bool IsProbingDue => _probing.IsDueWithImports(LeastSearchPerClause);

    /// <summary>Runs at the root, and renumbers the variables.</summary>
    public void Run()
    {
        long start = state.Statistics.Ticks;
        if (IsProbingDue)
        {
            Probe(_probingMeter.Collect());
            _probing.Advance();
        }
        else
        {
            _simplifier.Eliminate(_eliminationMeter.Collect() / 10);
            _elimination.Advance();
        }

        state.Collector.Tidy();
        state.Statistics.SideTicks += state.Statistics.Ticks - start;
    }

    private void Probe(long searchTicks)
    {
        _simplifier.CloseCongruence(searchTicks);
        _simplifier.Substitute();
        _simplifier.Gauss(searchTicks / 10, phases);

        // Workers that meet the same conflicts learn clauses that differ in a literal or two.
        if (state.Statistics.ImportedClauses > 0 && !state.Options.IsForCubes)
            _simplifier.SubsumeLearned(searchTicks / 20);
        _simplifier.Probe(searchTicks / 50);
        _simplifier.Vivify(searchTicks / 5, tiers);
        _simplifier.Sweep(searchTicks / 10);
        _simplifier.Substitute();
        _simplifier.ReduceTransitive(searchTicks / 50);
        _simplifier.Factor(searchTicks / 30);
    }
}
