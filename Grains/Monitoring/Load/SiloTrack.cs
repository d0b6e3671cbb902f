using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Interfaces.Monitoring;

namespace SatCluster.Grains.Monitoring.Load;

/// <summary>Turns one silo's pulses into samples, and keeps those of the last minute.</summary>
internal sealed class SiloTrack(string address)
{
    private readonly LoadSeries _series = new(step: 1, length: 60);
    private Pulse? _latest;

    public SiloLoad Load => new(address, _latest?.Host ?? "", [.. _series.Samples]);

    /// <summary>A silo that gives no pulse seems to do nothing.</summary>
    public LoadSample Note(SiloView silo, Pulse? pulse, DateTimeOffset now, double seconds)
    {
        Throughput rates = default;
        if (pulse is not null && _latest is { } last && (pulse.Uptime - last.Uptime).TotalSeconds is > 0 and var time)
        {
            rates = new Throughput(
                (pulse.Jobs - last.Jobs) / time,
                (pulse.Cubes - last.Cubes) / time,
                (pulse.Conflicts - last.Conflicts) / time,
                (pulse.SharedClauses - last.SharedClauses) / time);
        }

        _latest = pulse ?? _latest;
        var sample = new LoadSample(now, seconds, rates)
        {
            Running = silo.Jobs.Length,
            Workers = silo.Workers,
            BusyWorkers = silo.BusyWorkers,
            UsedMemory = _latest?.UsedMemory ?? 0,
        };
        _series.Keep([sample]);
        return sample;
    }
}
