using SatCluster.Solver.Engines.Cdcl.Deciding;
using SatCluster.Solver.Engines.Cdcl.Learning;
using SatCluster.Solver.Engines.Cdcl.State;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;
using SatCluster.Solver.Proofs;

namespace SatCluster.Solver.Engines.Cdcl;

/// <summary>An incremental CDCL solver for one clause set, used by one thread at a time.</summary>
internal sealed class CdclSolver : IDisposable
{
    private readonly EngineState _state;
    private readonly ClauseLoader _loader;
    private readonly Assumptions _assumptions;
    private readonly CdclLoop _loop;
    private readonly ClauseRecorder? _recorder;
    private bool _isLoaded;

    /// <summary>Cheap: the formula is loaded by the first call to <see cref="Solve"/>.</summary>
    public CdclSolver(
        ClauseSet formula, EngineOptions options, MemoryBudget memory, IProofLog? log, IClauseExchange? exchange)
    {
        _state = new EngineState(formula.VariableCount, options, memory, log, exchange);
        _loader = new ClauseLoader(_state, formula);
        _assumptions = new Assumptions(_state, _loader);
        _loop = new CdclLoop(_state, _assumptions, exchange);
        _recorder = options.Keeper is { } keeper ? new ClauseRecorder(_state, _loader, keeper) : null;
        log?.Register(new HeldClauses(_state));
    }

    public EngineStatistics Statistics => _state.Statistics;

    public long Ticks => _state.Statistics.Ticks;

    /// <inheritdoc cref="Restarter.UsualGlue"/>
    public double UsualGlue => _loop.UsualGlue;

    /// <summary>The units known so far. Some may be over private variables, beyond the formula's.</summary>
    public ReadOnlySpan<Literal> FixedLiterals => _state.Clauses.Units;

    /// <summary>
    /// Searches for about <paramref name="tickBudget"/> more ticks. After an unknown answer, a call with the same
    /// assumptions carries on where this one stopped.
    /// </summary>
    /// <exception cref="MemoryLimitException">The solver can only be disposed.</exception>
    public Answer Solve(ReadOnlySpan<Literal> assumptions, long tickBudget, CancellationToken cancellation)
    {
        _state.Cancellation = cancellation;
        long tickLimit = Ticks + Math.Min(tickBudget, long.MaxValue - Ticks);
        Verdict verdict = Prepare(assumptions) ? _loop.Run(tickLimit) : Verdict.Unknown;
        if (_state.Clauses.IsRefuted)
            return Answer.Unsatisfiable(new ProvenClause([], _state.Clauses.EmptyClauseId, _state.Proof.Clock));

        _recorder?.RecordIfDue();
        return verdict switch
        {
            Verdict.Satisfiable => Answer.Satisfiable(ReadModel()),
            Verdict.Unsatisfiable => Answer.Unsatisfiable(_assumptions.Explain(_loop.FailedAssumption)),
            _ => Answer.Unknown,
        };
    }

    /// <summary>
    /// How soon the search would decide one of the formula's variables; 0 if it has no such variable.
    /// </summary>
    public double ActivityOf(Variable variable) => _isLoaded && !_state.IsHalted && _state.Variables.HasInner(variable)
        ? _loop.PriorityOf(_state.Variables.ToInner(variable.Positive).Variable)
        : 0;

    public void Dispose()
    {
        using (_state)
            _recorder?.RecordLast();
    }

    private bool Prepare(ReadOnlySpan<Literal> assumptions)
    {
        if (_state.IsHalted || !_loader.LoadFormula())
            return false;

        _recorder?.RestoreOnce();
        if (!_state.Collector.IsReady)
        {
            _loop.Backtrack(0);
            if (!_state.Collector.Tidy())
                return false;
        }

        if (!_isLoaded)
            _state.Exporter.SkipKnownUnits();
        _isLoaded = true;
        _loop.Backtrack(_assumptions.LevelsSharedWith(assumptions));
        _assumptions.Set(assumptions);
        return !_state.IsHalted;
    }

    private bool[] ReadModel()
    {
        VariableMap variables = _state.Variables;
        bool[] model = new bool[variables.OuterCount];
        foreach (Literal unit in _state.Clauses.Units)
            model[unit.Variable.Index] = !unit.IsNegative;
        foreach (Literal literal in _state.Trail.Literals)
            model[variables.ToOuter(literal).Variable.Index] = !literal.IsNegative;
        _state.Extension.Extend(model);
        Array.Resize(ref model, variables.FormulaVariables);
        return model;
    }
}
