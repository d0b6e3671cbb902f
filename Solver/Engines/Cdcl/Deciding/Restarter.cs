using SatCluster.Solver.Engines.Cdcl.Scheduling;
using SatCluster.Solver.Engines.Cdcl.State;

namespace SatCluster.Solver.Engines.Cdcl.Deciding;

/// <summary>
/// Restarts. Focused mode restarts whenever recent glue is worse than usual (Audemard and Simon, 2012); stable mode
/// does so rarely, on the Luby sequence.
/// </summary>
internal sealed class Restarter(EngineState state, Decider decider)
{
    private const double Margin = 1.1;

    private readonly int _lubyUnit = state.Options.ShortIntervals ? 4 : state.Options.IsForCubes ? 64 : 1024;
    private MovingAverage _recentGlue = new(33);
    private MovingAverage _usualGlue = new(100_000);
    private long _nextConflicts;
    private long _restarts;
    private long _lubyRound = 1;
    private long _lubyTerm = 1;

    /// <summary>Of focused mode, which alone aims at a refutation; 0 before its first conflict.</summary>
    public double UsualGlue => _usualGlue.Value;

    public bool IsDue =>
        state.Statistics.Conflicts >= _nextConflicts
        && (decider.IsStable || _recentGlue.Value >= Margin * _usualGlue.Value);

    public void NoteGlue(int glue)
    {
        if (decider.IsStable)
            return;

        _recentGlue.Add(glue);
        _usualGlue.Add(glue);
    }

    /// <summary>Backtracks, though not below this level.</summary>
    public void Restart(int floor)
    {
        if (state.Trail.Level > floor)
            decider.Backtrack(state.Options.Uses(Techniques.ReuseTrail) ? decider.ReusableLevel(floor) : floor);

        // Knuth's reluctant doubling gives the next term of the Luby sequence.
        if (!decider.IsStable)
            _restarts++;
        else if ((_lubyRound & -_lubyRound) == _lubyTerm)
            (_lubyRound, _lubyTerm) = (_lubyRound + 1, 1);
        else
            _lubyTerm *= 2;
        Schedule();
    }

    public void NoteModeSwitch()
    {
        _lubyRound = _lubyTerm = 1;
        Schedule();
    }

    private void Schedule() =>
        _nextConflicts = state.Statistics.Conflicts
            + (decider.IsStable ? _lubyUnit * _lubyTerm : (long)Math.Log10(_restarts + 10));
}
