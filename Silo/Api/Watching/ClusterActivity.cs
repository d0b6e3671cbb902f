using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Interfaces.Monitoring;
using SatCluster.Remote;

namespace SatCluster.Silo.Api.Watching;

/// <summary>The cluster at work, with its history from the oldest sample on.</summary>
internal sealed record ClusterActivity(StateCounts Jobs, long QueueLimit, SiloActivity[] Silos, Load[] History)
{
    public static ClusterActivity Of(Overview overview) => new(
        overview.Cluster.Jobs.ToCounts(),
        overview.Cluster.QueueLimit,
        [.. overview.Cluster.Silos.Zip(overview.Silos, SiloActivity.Of)],
        Array.ConvertAll(overview.History, Load.Of));
}

/// <summary>A silo with its latest sample, and its busy workers in each second of the last minute.</summary>
internal sealed record SiloActivity(
    string Address,
    string Host,
    int Workers,
    int BusyWorkers,
    long MemoryBytes,
    long ReservedBytes,
    string[] Jobs,
    bool Draining,
    Load? Load,
    double[] BusyHistory)
{
    public static SiloActivity Of(SiloView silo, SiloLoad load) => new(
        silo.Address,
        load.Host,
        silo.Workers,
        silo.BusyWorkers,
        silo.Memory,
        silo.ReservedMemory,
        silo.Jobs,
        silo.IsDraining,
        load.History is [.., var latest] ? Load.Of(latest) : null,
        Array.ConvertAll(load.History, sample => Math.Round(sample.BusyWorkers, 2)));
}

/// <summary>Means over the <paramref name="Seconds"/> up to a time.</summary>
internal sealed record Load(
    DateTimeOffset Time,
    double Seconds,
    double JobsPerSecond,
    double CubesPerSecond,
    double ConflictsPerSecond,
    double SharedClausesPerSecond,
    double Queued,
    double Running,
    double Workers,
    double BusyWorkers,
    long ResidentBytes)
{
    public static Load Of(LoadSample sample) => new(
        sample.Time,
        Round(sample.Seconds),
        Round(sample.Rates.Jobs),
        Round(sample.Rates.Cubes),
        Round(sample.Rates.Conflicts),
        Round(sample.Rates.SharedClauses),
        Round(sample.Queued),
        Round(sample.Running),
        Round(sample.Workers),
        Round(sample.BusyWorkers),
        (long)sample.UsedMemory);

    private static double Round(double mean) => Math.Round(mean, 3);
}
