using SatCluster.Solver.Engines.Cdcl.Scheduling;
using SatCluster.Solver.Engines.Cdcl.State;

namespace SatCluster.Solver.Engines.Cdcl.Deciding;

/// <summary>
/// Alternates focused mode, which suits refutation, with stable mode, which suits finding models (Oh, 2015). A focused
/// phase lasts for a number of conflicts, and the stable phase after it for as many ticks as that took.
/// </summary>
internal sealed class ModeSwitcher(EngineState state, Decider decider, Restarter restarter)
{
    private readonly ConflictSchedule _focusedEnd = new(state, 1000, power: 1, logPower: 4);
    private readonly ConflictSchedule _randomBursts = new(state, 500, power: 0, logPower: 1);
    private long _phaseStart;
    private long _stableEnd;

    public bool IsDue => decider.IsStable ? state.Statistics.SearchTicks >= _stableEnd : _focusedEnd.IsDue;

    /// <summary>
    /// Opens with a stable phase, which keeps this worker out of step with those that do not. Under cubes it never
    /// ends: scores carry over from one cube to the next better than the queue does.
    /// </summary>
    public void StartStable()
    {
        _stableEnd = state.Options.IsForCubes ? long.MaxValue : state.Options.ShortIntervals ? 100 : 5_000_000;
        decider.SetStable(true);
        restarter.NoteModeSwitch();
    }

    public void Switch()
    {
        long now = state.Statistics.SearchTicks;
        if (decider.IsStable)
        {
            _focusedEnd.Advance();

            // Two of eight focused phases ignore the saved values, to get out of the region that they describe.
            bool initial = decider.Phases.Initial;
            decider.ForcedPhase = (_focusedEnd.Count % 8) switch { 1 => initial, 3 => !initial, _ => null };
        }
        else
        {
            _stableEnd = now + (long)((now - _phaseStart) * state.Options.StableShare);
        }

        _phaseStart = now;
        decider.RandomConflicts = 0;
        decider.SetStable(!decider.IsStable);
        restarter.NoteModeSwitch();
    }

    /// <summary>Now and then lets focused mode decide at random for a few conflicts. Call it after a restart.</summary>
    public void MaybeRandomize()
    {
        if (decider.IsStable || !_randomBursts.IsDue)
            return;

        _randomBursts.Advance();
        decider.RandomConflicts = state.Options.ShortIntervals ? 1 : (int)(10 * Math.Log10(_randomBursts.Count + 9));
    }
}
