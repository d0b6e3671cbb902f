using SatCluster.Solver.Parallelism.Hosting;

namespace SatCluster.Grains.Monitoring.Telemetry;

/// <summary>Adds one job's work on this silo to the silo's totals, as it grows.</summary>
internal sealed class WorkMeter(SiloMetrics metrics)
{
    private long _ticks;
    private long _conflicts;
    private long _shared;
    private long _cubes;

    public static long SharedIn(Effort effort) => effort.Statistics.ImportedUnits + effort.Statistics.ImportedClauses;

    /// <summary>Takes all that was done until now. A figure that is less than an earlier one is passed over.</summary>
    public void Note(Effort effort, long cubes = 0)
    {
        Raise(metrics.Ticks, ref _ticks, effort.Ticks);
        Raise(metrics.Conflicts, ref _conflicts, effort.Statistics.Conflicts);
        Raise(metrics.SharedClauses, ref _shared, SharedIn(effort));
        Raise(metrics.Cubes, ref _cubes, cubes);
    }

    private static void Raise(Total total, ref long counted, long value)
    {
        total.Add(Math.Max(0, value - counted));
        counted = Math.Max(counted, value);
    }
}
