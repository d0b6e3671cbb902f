using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Solver.Parallelism.Hosting;
using SatCluster.Solver.Parallelism.Protocol;

namespace SatCluster.Grains.Jobs;

/// <summary>Calls that nobody waits for. One that fails must end the search, or a worker would wait for ever.</summary>
internal static class Reporting
{
    /// <summary>How a worker's thread sends its reports.</summary>
    public static Action<WorkerReport> To(ICoordinatorGrain coordinator, SearchSite site) =>
        report => coordinator.Report(report).OrFail(site);

    public static void OrFail(this Task call, SearchSite site) => call.ContinueWith(
        failed => site.Fail(failed.Exception!.GetBaseException()),
        CancellationToken.None,
        TaskContinuationOptions.OnlyOnFaulted,
        TaskScheduler.Default);
}
