using SatCluster.Grains.Common;
using SatCluster.Grains.Interfaces.Scheduling;

namespace SatCluster.Grains.Scheduling;

/// <summary>The silos' latest reports, and how long each has been silent.</summary>
internal sealed class Roster
{
    private const int SilentAfter = 5 * Beats.PerSecond;

    private readonly Dictionary<SiloAddress, Entry> _silos = [];

    public SiloReport[] Reports => [.. _silos.Values
        .Where(entry => entry.Silence < SilentAfter)
        .Select(entry => entry.Report)
        .OfType<SiloReport>()];

    public SiloReport? LatestOf(SiloAddress silo) => _silos.GetValueOrDefault(silo)?.Report;

    /// <summary>Keeps the report, unless a later one has come.</summary>
    public void Record(SiloReport report)
    {
        if (!(LatestOf(report.Silo)?.Number > report.Number))
            _silos[report.Silo] = new Entry(report);
    }

    public void Beat()
    {
        foreach (Entry entry in _silos.Values)
            entry.Silence++;
    }

    /// <summary>The silence of a silo that has never reported here counts from the first such question.</summary>
    public bool IsSilent(SiloAddress silo)
    {
        _silos.TryAdd(silo, new Entry(report: null));
        return _silos[silo].Silence >= SilentAfter;
    }

    public void Forget(Func<SiloAddress, bool> isLost)
    {
        foreach (SiloAddress silo in _silos.Keys.ToArray().Where(isLost))
            _silos.Remove(silo);
    }

    private sealed class Entry(SiloReport? report)
    {
        public SiloReport? Report => report;

        public int Silence { get; set; }
    }
}
