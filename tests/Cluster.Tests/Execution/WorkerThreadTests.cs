using SatCluster.Grains.Execution.Workers;
using SatCluster.Solver.Engines;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Jobs.Kinds;
using SatCluster.Solver.Memory;
using SatCluster.Solver.Parallelism.Hosting;
using SatCluster.Solver.Parallelism.Protocol;
using SatCluster.Solver.Parallelism.Workers;
using SatCluster.Support;

namespace SatCluster.Cluster.Tests.Execution;

public sealed class WorkerThreadTests
{
    [Fact]
    public void A_worker_stalls_once_and_only_after_its_ticks_have_stopped()
    {
        ClauseSet clauses = StructuredClauses.KSat(new Random(1), 1000, 5000);
        using var clock = new JobClock(timeout: null, CancellationToken.None);
        var problem = new SearchProblem(clauses, [], 0, new EngineOptions(), Pacing.Forced);
        var memory = new MemoryBudget();
        using var site = new SearchSite(new DecisionJob().Work(problem, memory), 1, memory, proofs: null, clock);
        HostedWorker worker = site.Open(0)!;
        var hand = new WorkerThread(clauses.LiteralCount) { Worker = worker };

        int[] stalls = [.. Enumerable.Range(0, 100).Where(beat =>
        {
            if (beat < 30)
                ((SearchWorker)worker.Searcher).TryWhole(CancellationToken.None);
            return hand.Stalls();
        })];
        site.Retire(worker);

        Assert.InRange(Assert.Single(stalls), 28 + WorkerThread.StalledAfter, 32 + WorkerThread.StalledAfter);
    }
}
