using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Splitting;

namespace SatCluster.Grains.Jobs;

/// <summary>The worker grains of one search. Only its coordinator grain calls it, so it needs no lock.</summary>
internal sealed class Crew(string job, Search search, IGrainFactory grains)
{
    private readonly Dictionary<int, Member> _members = [];
    private int _nextId;

    public void Assemble()
    {
        _members[_nextId] = new Member(grains.GetGrain<IWorkerGrain>(_nextId++, job), Task.CompletedTask);
        while (_members.Count < search.MaxWorkers)
            Recruit();
    }

    public void Handle(WorkerReport report)
    {
        foreach (Lease lease in search.Coordinator.Handle(report))
            _members[lease.Worker].Grain.Assign(lease).OrFail(search.Site);

        if (search.Coordinator.IsDecided)
        {
            search.Site.Stop();
        }
        else if (report.Kind == ReportKind.Left && _members.Remove(report.Worker, out Member? member))
        {
            // It has freed all that it held. Its successor waits for the next idle thread.
            member.RetireAsync().OrFail(search.Site);
            Recruit();
        }
    }

    /// <summary>Waits for every worker of a search that has stopped.</summary>
    public Task RetireAsync() => Task.WhenAll(_members.Values.Select(member => member.RetireAsync()));

    private void Recruit()
    {
        IWorkerGrain worker = grains.GetGrain<IWorkerGrain>(_nextId, job);
        Task started = worker.Start(search.Problem);
        started.OrFail(search.Site);
        _members[_nextId++] = new Member(worker, started);
    }

    private sealed record Member(IWorkerGrain Grain, Task Started)
    {
        public async Task RetireAsync()
        {
            // Calls can overtake each other.
            await Started.ConfigureAwait(
                ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
            await Grain.Retire();
        }
    }
}
