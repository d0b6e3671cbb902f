using SatCluster.Solver.Engines.Cdcl.Scheduling;
using SatCluster.Solver.Engines.Cdcl.State;

namespace SatCluster.Solver.Engines.Cdcl.Deciding;

/// <summary>
/// In stable mode, resets the saved phases from time to time: to the best assignment so far, to what local search
/// makes of that, and in turn to all true or all false.
/// </summary>
internal sealed class Rephaser(EngineState state, Decider decider)
{
    private readonly ConflictSchedule _schedule = new(state, 1000, power: 1, logPower: 3);
    private PhaseWalker? _walker;

    public bool IsDue => decider.IsStable && !state.Options.IsForCubes && _schedule.IsDue;

    /// <summary>Runs at the root.</summary>
    public void Rephase(Assumptions assumptions)
    {
        Phases phases = decider.Phases;
        switch (_schedule.Count % 6)
        {
            case 0 or 3:
                phases.SaveBest();
                break;
            case 1 or 4:
                if (state.Options.Uses(Techniques.Walk))
                    (_walker ??= new PhaseWalker(state, phases)).Walk(assumptions);
                break;
            case int step:
                phases.SaveAll(phases.Initial == (step == 5));
                break;
        }

        phases.ResetTarget();
        _schedule.Advance();
    }
}
