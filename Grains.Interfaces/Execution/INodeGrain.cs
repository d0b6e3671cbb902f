using SatCluster.Grains.Interfaces.Monitoring;

namespace SatCluster.Grains.Interfaces.Execution;

/// <summary>One silo's machine: its threads, its memory and its report.</summary>
[Alias("satcluster.node")]
internal interface INodeGrain : IGrainWithStringKey
{
    /// <summary>From the scheduler: report now.</summary>
    [Alias("wake")]
    Task Wake();

    /// <summary>From the monitor, once a second.</summary>
    [Alias("take-pulse")]
    Task<Pulse> TakePulse(Outlook outlook);
}
