using SatCluster.Solver.Parallelism.Hosting;
using SatCluster.Solver.Parallelism.Protocol;
using SatCluster.Solver.Parallelism.Sharing;

namespace SatCluster.Solver.Research.Lockstep;

/// <summary>A real worker on simulated time: a step takes as long as it counts ticks.</summary>
internal sealed class SimulatedWorker(Simulation world, HostedWorker host, Action<WorkerReport> coordinator)
{
    private WorkerReport _lastWord = WorkerReport.Joined(host.Id);
    private bool _isStepping;

    public int Id => host.Id;

    public bool IsAlive { get; private set; } = true;

    /// <summary>Says its last word again: a sign of life, and the cure for a lost report.</summary>
    public void Repeat()
    {
        if (IsAlive)
            world.Send(_lastWord, coordinator);
    }

    public void Receive(Lease lease)
    {
        if (!IsAlive)
            return;

        host.Searcher.Accept(lease);
        Work();
    }

    public void Die()
    {
        IsAlive = false;
        world.Search.Site.Retire(host);
    }

    private void Work()
    {
        IWorker worker = host.Searcher;
        if (!IsAlive || _isStepping || worker.IsIdle)
            return;

        // The step is computed at its start, but nobody learns anything from it before its end.
        long start = worker.Ticks;
        WorkerReport? report = worker.Step(world.Search.Site.Stopped);
        ClauseBatch[] shared = world.TakeShared();
        _isStepping = true;
        world.Time.After(Math.Max(1, worker.Ticks - start), () =>
        {
            _isStepping = false;
            Array.ForEach(shared, world.Share);
            if (report is not null)
            {
                _lastWord = report;
                Repeat();
            }

            Work();
        });
    }
}
