using SatCluster.Solver.Engines.Cdcl.State;

namespace SatCluster.Solver.Engines.Cdcl.Scheduling;

/// <summary>
/// Says when a periodic step is due. The n-th interval, in conflicts, is base × n^power × log(n)^logPower.
/// </summary>
internal sealed class ConflictSchedule(EngineState state, int baseInterval, double power, int logPower = 0)
{
    private const int ShortInterval = 4;

    private long _nextConflicts = state.Options.ShortIntervals ? ShortInterval : baseInterval;
    private long _importsAtStep;
    private long _ticksAtStep;

    /// <summary>How often the step has run.</summary>
    public int Count { get; private set; }

    public bool IsDue => state.Statistics.Conflicts >= _nextConflicts;

    /// <summary>
    /// Imports fill the database and advance the search as conflicts do, so they bring a step forward. But they take
    /// little time, and the step is a pass over all clauses, so search must have earned it too.
    /// </summary>
    /// <param name="ticksPerClause">The search that must lie between two steps.</param>
    public bool IsDueWithImports(long ticksPerClause)
    {
        EngineStatistics now = state.Statistics;
        long imports = now.ImportedClauses - _importsAtStep;
        return IsDue || (now.Conflicts + (imports / EngineStatistics.ImportsPerConflict) >= _nextConflicts
            && !state.Options.IsForCubes && now.SearchTicks - _ticksAtStep >= ticksPerClause * state.Arena.Count);
    }

    public void Advance(double scale = 1)
    {
        Count++;
        double growth = Math.Pow(Count, power) * Math.Pow(Math.Log10(Count + 9), logPower);
        double interval = (state.Options.ShortIntervals ? ShortInterval : baseInterval * scale) * growth;
        _nextConflicts = state.Statistics.Conflicts + (long)interval;
        (_importsAtStep, _ticksAtStep) = (state.Statistics.ImportedClauses, state.Statistics.SearchTicks);
    }
}
