using SatCluster.Solver.Engines;
using SatCluster.Solver.Parallelism.Hosting;
using SatCluster.Solver.Parallelism.Protocol;

namespace SatCluster.Solver.Jobs.Drivers;

/// <summary>
/// Runs a search on threads of its own. A worker that reports runs the coordinator itself, under a lock.
/// </summary>
internal sealed class ThreadsDriver : ISearchDriver
{
    public Action<byte[]>? Output { get; init; }

    public IThreadTeam TeamOf(int workers) => new ThreadTeam(workers, ThreadTeam.StartThread);

    public void Run(Search search)
    {
        var turn = new Lock();
        var threads = new List<Thread>();
        Send(WorkerReport.Joined(search.First.Id));
        long workers = Math.Min(search.MaxWorkers, search.Site.WorkersThatFit);
        for (int id = 1; id < workers && search.Site.Open(id) is { } worker; id++)
        {
            try
            {
                // Joining ahead of its thread gives each worker its role in the order of their numbers.
                Send(WorkerReport.Joined(id));
                var thread = new Thread(() => worker.Run(Send)) { IsBackground = true, Name = $"SAT worker {id}" };
                thread.Start();
                threads.Add(thread);
            }
            catch (Exception exception)
            {
                search.Site.Retire(worker);
                search.Site.Fail(exception);
            }
        }

        search.RunFirst(Send);
        foreach (Thread thread in threads)
            thread.Join();

        void Send(WorkerReport report)
        {
            lock (turn)
            {
                foreach (Lease lease in search.Coordinator.Handle(report))
                    search.Site.Deliver(lease);
                if (search.Coordinator.IsDecided)
                    search.Site.Stop();
            }
        }
    }
}
