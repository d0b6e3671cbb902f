using System.Runtime.CompilerServices;
using SatCluster.Solver.Engines.Cdcl.State;
using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Solver.Engines.Cdcl.Deciding;

/// <summary>Picks decisions, by the queue in focused mode and by scores in stable mode, and takes them back.</summary>
internal sealed class Decider
{
    private readonly EngineState _state;
    private readonly Trail _trail;
    private readonly VariableQueue _queue;
    private readonly VariableScores _scores;
    private int _spaceVersion = -1;
    private int _variableCount;

    public Decider(EngineState state)
    {
        _state = state;
        _trail = state.Trail;
        _queue = new VariableQueue(state.Space, _trail);
        _scores = new VariableScores(state.Space, _trail);
        Phases = new Phases(state.Space, _trail, initial: state.Options.InitialPhase);
    }

    public Phases Phases { get; }

    public bool IsStable { get; private set; }

    /// <summary>A value that every focused decision takes instead of the saved one, or null.</summary>
    public bool? ForcedPhase { get; set; }

    /// <summary>How many more conflicts are met with random decisions.</summary>
    public int RandomConflicts { get; set; }

    /// <summary>Catches up with variables that were added or renumbered.</summary>
    public void Synchronize()
    {
        if (_spaceVersion == _state.Space.Version)
            return;

        Phases.NoteRemoved(Math.Max(0, _variableCount - _state.Space.Count));
        (_spaceVersion, _variableCount) = (_state.Space.Version, _state.Space.Count);
        _queue.Rebuild();
        if (IsStable)
            _scores.Rebuild(_queue);
    }

    /// <summary>Bumps a few variables at random, so that each seed and worker starts somewhere else.</summary>
    public void Shuffle()
    {
        for (int count = Math.Min(_state.Space.Count, 16); count > 0; count--)
            _queue.Bump([new Variable(_state.Random.Below(_state.Space.Count))]);
    }

    public void SetStable(bool stable)
    {
        IsStable = stable;
        if (stable)
            _scores.Rebuild(_queue);
        else
            _queue.ResetCursor();
    }

    /// <summary>Opens a level. There must be an open variable.</summary>
    public void Decide()
    {
        Variable variable = RandomConflicts > 0 ? RandomVariable() : NextVariable();
        bool value = IsStable ? Phases.TargetOf(variable) : ForcedPhase ?? Phases.SavedOf(variable);
        _state.Statistics.Decisions++;
        _trail.Decide(variable.WithValue(value));
    }

    public void Bump(ReadOnlySpan<Variable> variables)
    {
        if (RandomConflicts > 0)
            RandomConflicts--;
        if (IsStable)
            _scores.Bump(variables);
        else
            _queue.Bump(variables);
    }

    public void Backtrack(int level)
    {
        if (IsStable)
            _trail.Undo(level, new StableObserver(_scores, Phases));
        else
            _trail.Undo(level, new FocusedObserver(_queue, Phases));
    }

    /// <summary>
    /// The highest level, from this one up, whose decisions would all be made again after a restart (van der Tak,
    /// Ramos and Heule, 2011).
    /// </summary>
    public int ReusableLevel(int level)
    {
        double next = PriorityOf(NextVariable());
        while (level < _trail.Level && PriorityOf(_trail[_trail.StartOf(level + 1)].Variable) > next)
            level++;
        return level;
    }

    public double PriorityOf(Variable variable) => IsStable ? _scores.ScoreOf(variable) : _queue.StampOf(variable);

    private Variable NextVariable() => IsStable ? _scores.Next() : _queue.Next();

    private Variable RandomVariable()
    {
        for (int attempt = 0; attempt < 20; attempt++)
        {
            var variable = new Variable(_state.Random.Below(_state.Space.Count));
            if (_trail.IsOpen(variable.Positive))
                return variable;
        }

        return NextVariable();
    }

    private readonly struct FocusedObserver(VariableQueue queue, Phases phases) : IUnassignObserver
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Unassigned(Literal literal)
        {
            phases.Save(literal);
            queue.Unassigned(literal.Variable);
        }
    }

    private readonly struct StableObserver(VariableScores scores, Phases phases) : IUnassignObserver
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Unassigned(Literal literal)
        {
            phases.Save(literal);
            scores.Unassigned(literal.Variable);
        }
    }
}
