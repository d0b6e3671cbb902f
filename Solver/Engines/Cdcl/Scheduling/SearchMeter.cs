using SatCluster.Solver.Engines.Cdcl.State;

namespace SatCluster.Solver.Engines.Cdcl.Scheduling;

/// <summary>Measures the search between two runs of a technique, whose tick budget is a share of that.</summary>
internal sealed class SearchMeter(EngineState state)
{
    // Search counts as having spent this much, so that early rounds get something done. A team divides that.
    private const long MinimumTicks = 10_000_000;
    private const long ShortTicks = 100_000;

    private long _searchTicksAtLastRun;

    /// <summary>The search ticks since the last call.</summary>
    public long Collect()
    {
        long least = (long)(MinimumTicks / state.Statistics.TeamPace);
        long searched = Math.Max(state.Statistics.SearchTicks - _searchTicksAtLastRun, least);
        _searchTicksAtLastRun = state.Statistics.SearchTicks;
        return state.Options.ShortIntervals ? ShortTicks : searched;
    }
}
