using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;

namespace SatCluster.Grains.Interfaces.Jobs;

/// <summary>The caller's side of a job.</summary>
internal static class JobCalls
{
    /// <summary>
    /// As <see cref="SatSolver"/>, through the grains. A job that ends within seconds costs one call.
    /// </summary>
    public static async Task<SolveResult> SolveAsync(
        this IGrainFactory grains, Formula formula, SolveOptions options, CancellationToken cancellation)
    {
        options.Validate();
        if (cancellation.IsCancellationRequested)
            return SolveResult.Stopped(StopCause.Cancelled);

        // The caller may change its list while the job is queued.
        var request = new JobRequest(formula, options with { Assumptions = [.. options.Assumptions] });
        ICoordinatorGrain job = grains.GetGrain<ICoordinatorGrain>(Guid.NewGuid().ToString("N"));
        Task<JobReply> firstCall = job.Run(request);
        using CancellationTokenRegistration relay = cancellation.Register(() => job.Cancel().Ignore());

        JobReply reply = await firstCall.ConfigureAwait(false);
        while (reply.Result is null)
            reply = await job.Wait().ConfigureAwait(false);
        return reply.Result;
    }
}
