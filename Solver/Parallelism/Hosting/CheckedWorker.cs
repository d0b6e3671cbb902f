using SatCluster.Solver.Jobs;
using SatCluster.Solver.Parallelism.Protocol;
using SatCluster.Solver.Proofs.Checking.RealTime;

namespace SatCluster.Solver.Parallelism.Hosting;

/// <summary>A worker with its checker, which forgets between two slices what the worker has dropped.</summary>
internal sealed class CheckedWorker(IWorker worker, StepChecker checker) : IWorker
{
    public IWorker Inner => worker;

    public int Id => worker.Id;

    public bool IsIdle => worker.IsIdle;

    public long Ticks => worker.Ticks;

    public SolveStatistics Statistics => worker.Statistics;

    public void Accept(Lease lease) => worker.Accept(lease);

    public WorkerReport? Step(CancellationToken cancellation)
    {
        checker.ForgetUnheld();
        return worker.Step(cancellation);
    }

    public void Dispose()
    {
        worker.Dispose();
        checker.Dispose();
    }
}
