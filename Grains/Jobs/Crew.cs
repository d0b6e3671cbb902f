using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Solver.Parallelism.Hosting;
using SatCluster.Solver.Parallelism.Protocol;

namespace SatCluster.Grains.Jobs;

/// <summary>The worker grains of one search. Only its coordinator grain calls it, so it needs no lock.</summary>
internal sealed class Crew(string job, Search search, IGrainFactory grains)
{
    private readonly Dictionary<int, Member> _members = [];
    private int _nextId;

    public void Assemble()
    {
        _members[_nextId] = new Member(grains.GetGrain<IWorkerGrain>(_nextId++, job), search.Site);
        while (_members.Count < search.MaxWorkers)
            Recruit();
    }

    public void Handle(WorkerReport report)
    {
        foreach (Lease lease in search.Coordinator.Handle(report))
        {
            // A stand-in for the first worker has no grain.
            if (_members.TryGetValue(lease.Worker, out Member? holder))
                holder.Call(worker => worker.Assign(lease));
            else
                search.Site.Deliver(lease);
        }

        if (search.Coordinator.IsDecided)
        {
            search.Site.Stop();
        }
        else if (report.Kind == ReportKind.Left && _members.Remove(report.Worker, out Member? member))
        {
            // It has freed all that it held. Its successor waits for the next idle thread, unless memory is short.
            member.RetireAsync().OrFail(search.Site);
            if (!search.Site.IsShortOfMemory)
                Recruit();
        }
    }

    /// <summary>Waits for every worker of a search that has stopped.</summary>
    public Task RetireAsync() => Task.WhenAll(_members.Values.Select(member => member.RetireAsync()));

    private void Recruit()
    {
        var member = new Member(grains.GetGrain<IWorkerGrain>(_nextId, job), search.Site);
        _members[_nextId++] = member;
        member.Call(worker => worker.Start(search.Problem));
    }

    /// <summary>
    /// Calls can overtake each other, and one that came after <see cref="IWorkerGrain.Retire"/> would activate the
    /// grain anew. So retiring waits for all the others.
    /// </summary>
    private sealed class Member(IWorkerGrain grain, SearchSite site)
    {
        private readonly List<Task> _calls = [];

        public void Call(Func<IWorkerGrain, Task> call)
        {
            _calls.RemoveAll(earlier => earlier.IsCompleted);
            _calls.Add(call(grain));
            _calls[^1].OrFail(site);
        }

        public async Task RetireAsync()
        {
            await Task.WhenAll(_calls).ConfigureAwait(
                ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
            await grain.Retire();
        }
    }
}
