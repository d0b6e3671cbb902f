using SatCluster.Solver.Engines.Cdcl.Deciding;
using SatCluster.Solver.Engines.Cdcl.Learning;
using SatCluster.Solver.Engines.Cdcl.Preprocessing;
using SatCluster.Solver.Engines.Cdcl.State;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Solver.Engines.Cdcl;

/// <summary>The CDCL loop: propagate, learn from a conflict or decide, and in between run whatever is due.</summary>
internal sealed class CdclLoop
{
    private readonly EngineState _state;
    private readonly Trail _trail;
    private readonly Assumptions _assumptions;
    private readonly ClauseImporter _importer;
    private readonly Decider _decider;
    private readonly Restarter _restarter;
    private readonly Learner _learner;
    private readonly ClauseReducer _reducer;
    private readonly ModeSwitcher _modes;
    private readonly Rephaser _rephaser;
    private readonly Inprocessor _inprocessor;
    private bool _hasStarted;

    // Periodic steps, and imports, are looked for only after a conflict and at the start of a call.
    private bool _mayBeDue;

    public CdclLoop(EngineState state, Assumptions assumptions, IClauseExchange? exchange)
    {
        (_state, _trail, _assumptions) = (state, state.Trail, assumptions);
        _decider = new Decider(state);
        _importer = new ClauseImporter(state, _decider, exchange);
        var tiers = new GlueTiers(state, _decider);
        _restarter = new Restarter(state, _decider);
        _learner = new Learner(state, _decider, tiers, _restarter);
        _reducer = new ClauseReducer(state, tiers);
        _modes = new ModeSwitcher(state, _decider, _restarter);
        _rephaser = new Rephaser(state, _decider);
        _inprocessor = new Inprocessor(state, tiers, _decider.Phases);
    }

    /// <summary>The assumption that was found false, when <see cref="Run"/> refutes the assumptions.</summary>
    public Literal FailedAssumption { get; private set; }

    public double UsualGlue => _restarter.UsualGlue;

    public void Backtrack(int level) => _decider.Backtrack(level);

    public double PriorityOf(Variable variable) => _decider.PriorityOf(variable);

    /// <summary>Searches until it knows, the ticks reach the limit or the engine halts.</summary>
    public Verdict Run(long tickLimit)
    {
        _decider.Synchronize();
        if (!_hasStarted)
            Start();

        _mayBeDue |= _importer.HasImports;
        while (true)
        {
            if (_trail.Level == 0)
            {
                PropagateAtRoot();
            }
            else if (_state.Propagator.Propagate() is { IsNone: false } conflict)
            {
                _learner.LearnFrom(conflict);
                _mayBeDue = true;
                continue;
            }

            if (_state.IsHalted)
                return Verdict.Unknown;

            if (_trail.Level < _assumptions.Count)
            {
                if (!TryAssumeNext())
                    return Verdict.Unsatisfiable;
            }
            else if (_trail.IsComplete)
            {
                return Verdict.Satisfiable;
            }
            else if (_mayBeDue)
            {
                _mayBeDue = RunOneDueStep();
                if (_state.IsHalted)
                    return Verdict.Unknown;
            }
            else if (_state.Statistics.Ticks >= tickLimit)
            {
                return Verdict.Unknown;
            }
            else
            {
                _decider.Decide();
            }
        }
    }

    private void Start()
    {
        _hasStarted = true;
        if (_state.Options.Seed != 0 || _state.Options.WorkerIndex != 0)
            _decider.Shuffle();
        if (_state.Options.Uses(Techniques.Lucky) && _state.Clauses.PropagateUnits())
            LuckyPhases.Try(_state, _decider.Phases);
        if (_state.Options.StartsStable)
            _modes.StartStable();
    }

    private void PropagateAtRoot()
    {
        _state.Clauses.PropagateUnits();
        _state.Exporter.ExportUnits();
    }

    private bool TryAssumeNext()
    {
        Literal assumption = _assumptions[_trail.Level];
        if (_trail.IsFalse(assumption))
        {
            FailedAssumption = assumption;
            return false;
        }

        if (_trail.IsTrue(assumption))
            _trail.OpenLevel();
        else
            _trail.Decide(assumption);
        return true;
    }

    private bool RunOneDueStep()
    {
        if (_importer.HasImports)
        {
            _importer.Import();
        }
        else if (_reducer.IsDue)
        {
            _reducer.Reduce();
        }
        else if (_modes.IsDue)
        {
            _decider.Backtrack(_assumptions.Count);
            _modes.Switch();
        }
        else if (_restarter.IsDue)
        {
            _restarter.Restart(_assumptions.Count);
            _modes.MaybeRandomize();
        }
        else if (_rephaser.IsDue)
        {
            _decider.Backtrack(0);
            _rephaser.Rephase(_assumptions);
        }
        else if (_inprocessor.IsDue)
        {
            Simplify();
        }
        else
        {
            return false;
        }

        return true;
    }

    private void Simplify()
    {
        _decider.Backtrack(0);
        _inprocessor.Run();
        if (_state.IsHalted)
            return;

        _assumptions.Refresh();
        _decider.Synchronize();
    }
}
