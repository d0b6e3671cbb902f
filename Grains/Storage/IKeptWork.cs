using SatCluster.Grains.Interfaces.Jobs;

namespace SatCluster.Grains.Storage;

/// <summary>
/// The parts of a job that outlive its row and its process. Whatever claim or job a call names, they are these.
/// </summary>
internal interface IKeptWork : IPartStore
{
    /// <summary>The figures of the latest checkpoint.</summary>
    JobProgress Progress { get; }

    /// <summary>Those that earlier processes spent on it.</summary>
    double EarlierSeconds { get; }
}
