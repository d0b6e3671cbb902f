using Microsoft.Extensions.Logging;
using SatCluster.Grains.Common;
using SatCluster.Grains.Execution.Nodes;
using SatCluster.Grains.Interfaces.Execution;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Monitoring.Stories;
using SatCluster.Solver.Parallelism.Cubes;
using SatCluster.Solver.Parallelism.Hosting;
using SatCluster.Solver.Parallelism.Protocol;
using SatCluster.Solver.Parallelism.Sharing;

namespace SatCluster.Grains.Execution.Runs;

/// <summary>
/// Relays between a search's coordinator and its worker grains, and gives up the workers of one that falls
/// silent, whatever the cluster's membership says of its silo.
/// </summary>
/// <param name="claim">The job's run.</param>
/// <param name="search">Its search.</param>
/// <param name="units">All its units.</param>
/// <param name="record">Is told who comes, goes and gets a lease.</param>
/// <param name="logger">The job's.</param>
/// <param name="context">The home silo.</param>
/// <param name="deserted">Told if the home has no memory for a worker, and the last helper is called away.</param>
internal sealed class TeamRoster(
    Claim claim,
    Search search,
    UnitLedger units,
    SearchRecord record,
    ILogger logger,
    NodeContext context,
    Action deserted)
{
    private const int SilentAfter = 4 * Beats.PerSecond;
    private const int BeatsWithoutGrowth = 60 * Beats.PerSecond;

    private readonly Dictionary<SiloAddress, Contact> _contacts = [];
    private readonly Dictionary<int, (SiloAddress Silo, Lease? Lease)> _workers = [];
    private readonly HashSet<int> _gone = [];
    private Effort _pastEffort;
    private int _beatsSinceFailure;

    /// <summary>The worker on the job's own thread.</summary>
    public int First { get; set; } = search.First.Id;

    public int Helpers => _workers.Count - (_workers.ContainsKey(First) ? 1 : 0);

    /// <summary>A worker that failed is not replaced for a while, since its successor would fail as well.</summary>
    public int MostHelpers { get; private set; } = int.MaxValue;

    public bool HasWorkers => _workers.Count > 0;

    /// <summary>Takes each record of a cube that another silo sends, once.</summary>
    public required Action<CubeRecord> CubeLog { get; init; }

    /// <summary>Those with workers.</summary>
    public SiloAddress[] OtherSilos =>
        [.. _workers.Values.Select(worker => worker.Silo).Distinct().Where(silo => !silo.Equals(context.Address))];

    private bool IsOver => search.Site.Stopped.IsCancellationRequested;

    public TeamReply? Exchange(TeamUpdate update)
    {
        if (IsOver || Greet(update) is not { } contact)
            return null;

        contact.Silence = 0;
        if (!update.Silo.Equals(context.Address))
        {
            contact.Effort = update.Effort;
            search.Site.NoteElsewhere(_contacts.Values.Aggregate(_pastEffort, (sum, each) => sum + each.Effort));
        }

        for (; contact.Cubes < update.CubesBefore + update.Cubes.Length; contact.Cubes++)
            CubeLog(update.Cubes[contact.Cubes - update.CubesBefore]);
        Array.ForEach(update.Units, units.Add);
        foreach (WorkerReport report in update.Reports)
            Handle(report, update.Silo, hasFailed: update.Failed.Contains(report.Worker));

        return new TeamReply(
            [.. update.Workers.Select(worker => _workers.GetValueOrDefault(worker).Lease).OfType<Lease>()],
            [.. update.Workers.Where(_gone.Contains)],
            units.Read(update.UnitsKnown))
        {
            Taken = update.Reports.Length,
        };
    }

    public void Beat()
    {
        if (++_beatsSinceFailure == BeatsWithoutGrowth)
            MostHelpers = int.MaxValue;

        foreach ((SiloAddress silo, Contact contact) in _contacts)
        {
            if (++contact.Silence == SilentAfter && !silo.Equals(context.Address) && GiveUp(silo))
                logger.TeamLost(claim.Job, silo);
        }
    }

    public void CloseTeams()
    {
        foreach ((SiloAddress silo, Contact contact) in _contacts)
        {
            if (contact.Silence < SilentAfter && !silo.Equals(context.Address))
                context.Grains.Worker(silo, claim).Close().Ignore();
        }
    }

    /// <summary>A silo's new team ends its old one. Null for a late word of the old one.</summary>
    private Contact? Greet(TeamUpdate update)
    {
        Contact? known = _contacts.GetValueOrDefault(update.Silo);
        if (known is not null && known.Team >= update.Team)
            return known.Team == update.Team ? known : null;

        GiveUp(update.Silo);
        _pastEffort += known?.Effort ?? default;
        return _contacts[update.Silo] = new Contact(update.Team);
    }

    /// <summary>Whether the silo had workers.</summary>
    private bool GiveUp(SiloAddress silo)
    {
        int[] lost = [.. _workers.Where(worker => worker.Value.Silo.Equals(silo)).Select(worker => worker.Key)];
        foreach (int worker in lost)
            Handle(WorkerReport.Left(worker), silo, hasFailed: false);
        return lost.Length > 0;
    }

    private void Handle(WorkerReport report, SiloAddress silo, bool hasFailed)
    {
        if (IsOver)
            return;

        if (report.Kind == ReportKind.Joined && !_gone.Contains(report.Worker)
            && _workers.TryAdd(report.Worker, (silo, null)))
        {
            record.NoteJoined(report.Worker, silo);
        }

        try
        {
            search.Coordinator.Handle(report).ForEach(Send);
        }
        catch (Exception exception)
        {
            search.Site.Fail(exception);
        }

        if (search.Coordinator.IsDecided)
            search.Site.Stop();
        else if (report.Kind == ReportKind.Left && _gone.Add(report.Worker))
            Part(report.Worker, hasFailed);
    }

    private void Part(int worker, bool hasFailed)
    {
        _workers.Remove(worker);
        record.NoteLeft(worker);
        if (hasFailed)
            (MostHelpers, _beatsSinceFailure) = (Helpers, 0);
        if (_workers.Count > 0 || search.Site.LoneOverrun is not { } overrun)
            return;

        if (hasFailed)
            search.Site.Fail(overrun);
        else
            deserted();
    }

    private void Send(Lease lease)
    {
        SiloAddress silo = _workers[lease.Worker].Silo;
        _workers[lease.Worker] = (silo, lease);
        record.NoteLease(lease);
        if (silo.Equals(context.Address))
            search.Site.Deliver(lease);
        else
            context.Grains.Worker(silo, claim).Assign(lease).Ignore();
    }

    private sealed class Contact(long team)
    {
        public long Team => team;

        public int Silence { get; set; }

        public Effort Effort { get; set; }

        public long Cubes { get; set; }
    }
}
