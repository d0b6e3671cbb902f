using SatCluster.Solver.Engines.Cdcl.State;

namespace SatCluster.Solver.Engines.Cdcl.Scheduling;

/// <summary>
/// Says when a periodic step is due. The n-th interval, in conflicts, is base × n^power × log(n)^logPower.
/// </summary>
internal sealed class ConflictSchedule(EngineState state, int baseInterval, double power, int logPower = 0)
{
    private const int ShortInterval = 4;

    private long _nextConflicts = state.Options.ShortIntervals ? ShortInterval : baseInterval;

    /// <summary>How often the step has run.</summary>
    public int Count { get; private set; }

    public bool IsDue => state.Statistics.Conflicts >= _nextConflicts;

    public void Advance(double scale = 1)
    {
        Count++;
        double growth = Math.Pow(Count, power) * Math.Pow(Math.Log10(Count + 9), logPower);
        double interval = (state.Options.ShortIntervals ? ShortInterval : baseInterval * scale) * growth;
        _nextConflicts = state.Statistics.Conflicts + (long)interval;
    }
}
