using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Interfaces.Scheduling;
using SatCluster.Grains.Storage;

namespace SatCluster.Grains.Scheduling;

/// <summary>What one silo is to do next.</summary>
/// <param name="Start">The ids of queued jobs, best first.</param>
/// <param name="Suspend">Runs that must give up their threads.</param>
/// <param name="Help">All the help that it is to give.</param>
internal sealed record Plan(List<string> Start, Claim[] Suspend, Help[] Help)
{
    /// <summary>The one of <see cref="Start"/> that gets a thread beyond the silo's number.</summary>
    public string? Guest { get; init; }
}

/// <summary>
/// Plans for one silo, with no I/O or clock. A job keeps its own thread unless it is suspended. All other threads are
/// dealt out afresh each time, which is how jobs grow and shrink.
/// </summary>
internal sealed class Planner
{
    // Those behind them have less of a claim, and get their hearing once these are served.
    private const int MostHeard = 4;

    private readonly SiloReport _silo;
    private readonly Census _census;
    private readonly Tenant[] _tenants;
    private readonly SiloReport[] _open;
    private readonly Bids _bids;
    private readonly Turns _turns;
    private readonly List<string> _start = [];
    private readonly HashSet<Bid> _passedOver = [];
    private long _room;
    private bool _takesNewJobs;

    private Planner(SiloReport silo, Census census, IReadOnlyList<StoredJob> queued, Func<string, double> usage)
    {
        _silo = silo;
        _census = census;
        _tenants = [.. census.AtHomeOn(silo)];
        _open = [.. census.Silos.Where(other => other.TakesWork)];
        _bids = new Bids(silo, census, queued, usage);
        _turns = new Turns(_bids, usage);
        _room = census.RoomOn(silo);
        _takesNewJobs = !census.IsQuarantined(silo);
    }

    /// <param name="silo">One of the census's silos.</param>
    /// <param name="census">The whole cluster.</param>
    /// <param name="queued">The heads of the queue.</param>
    /// <param name="usage">How much of the cluster a share has had lately.</param>
    public static Plan For(SiloReport silo, Census census, IReadOnlyList<StoredJob> queued, Func<string, double> usage)
    {
        if (!silo.TakesWork)
            return new Plan([], [], []);

        var planner = new Planner(silo, census, queued, usage);
        Plan plan = planner.IsolateSuspect(queued) ?? planner.Deal();
        IEnumerable<Tenant> pausing = planner._tenants.Where(tenant => tenant.Job.PauseReason is not null);
        return plan with { Suspend = [.. plan.Suspend.Union(pausing.Select(tenant => tenant.Run.Claim))] };
    }

    private static bool IsSuspect(StoredJob job) => Strikes.MustRunAlone(job.Strikes);

    /// <summary>An idle silo takes a job that must run alone. If there is none, one silo is cleared for it.</summary>
    private Plan? IsolateSuspect(IReadOnlyList<StoredJob> queued)
    {
        StoredJob? suspect = queued.Where(IsSuspect).MinBy(job => (-(long)job.Precedence, job.Sequence));
        if (suspect is null || queued.Any(job => Shares.Compare(job, suspect) > 0))
            return null;

        SiloReport? chosen = LargeEnoughFor(new Bid(suspect, tenant: null))
            .Where(silo => !_census.IsQuarantined(silo)
                && _census.AtHomeOn(silo).All(tenant => Shares.Compare(tenant.Job, suspect) <= 0))
            .MinBy(silo => (_census.AtHomeOn(silo).Count(), silo.Silo));
        if (chosen != _silo)
            return null;

        return _tenants.Length == 0 && _silo.Help.Length == 0
            ? new Plan([suspect.Id], [], [])
            : new Plan([], [.. _tenants.Select(tenant => tenant.Run.Claim)], []);
    }

    private Plan Deal()
    {
        int threads = _silo.Threads - _tenants.Length;
        for (; threads > 0 && NextThatFits() is { } bid; threads--)
            Grant(bid);

        Help[] help = [.. _bids.Granted
            .Where(bid => bid.Tenant is not null)
            .Select(bid => new Help(bid.Job.Claim, bid.Tenant!.Home, bid.Granted) { Trace = bid.Job.Trace })];
        (Tenant? victim, Bid? guest) = TakeTurns();
        Claim[] suspend = victim is null ? [] : [victim.Run.Claim];
        if (guest is not null)
            return new Plan([.. _start, guest.Job.Id], suspend, help) { Guest = guest.Job.Id };

        // A backlog spares tiny jobs a trip to the store each. It must not crowd out anyone's helpers.
        for (; help.Length == 0 && threads > -_silo.Prefetch && NextThatFits() is { Tenant: null } bid; threads--)
            Grant(bid);
        return new Plan(_start, suspend, help);
    }

    private Bid? NextThatFits()
    {
        while (_bids.Best(IsEligible) is { } bid)
        {
            bool isAlone = _tenants.Length == 0 && _room == _silo.Memory;
            if (bid.Bytes <= _room || (bid.Tenant is null && isAlone && LargeEnoughFor(bid).Contains(_silo)))
                return bid;

            // Small jobs would keep a large one out for ever, so the silo nearest to having room takes no more.
            _passedOver.Add(bid);
            if (bid.Tenant is null && LargeEnoughFor(bid).MaxBy(silo => (_census.RoomOn(silo), silo.Silo)) == _silo)
                _takesNewJobs = false;
        }

        return null;
    }

    private bool IsEligible(Bid bid) => !_passedOver.Contains(bid) && bid.Tenant switch
    {
        null => _takesNewJobs && !IsSuspect(bid.Job),
        { } tenant when IsSuspect(bid.Job) => tenant.Home.Equals(_silo.Silo),
        _ => !_tenants.Any(tenant => IsSuspect(tenant.Job)),
    };

    /// <summary>A job that seems too large for every silo is tried on the largest: its need is only a guess.</summary>
    private IEnumerable<SiloReport> LargeEnoughFor(Bid bid)
    {
        long needed = Math.Min(bid.Bytes, _open.Max(silo => silo.Memory));
        return _open.Where(silo => silo.Memory >= needed);
    }

    private void Grant(Bid bid)
    {
        _bids.Grant(bid);
        _room -= bid.Bytes;
        if (bid.Tenant is null)
            _start.Add(bid.Job.Id);
    }

    /// <summary>
    /// The run that must make way for one of the best bids that are left, or a job to start as a guest.
    /// </summary>
    private (Tenant? Victim, Bid? Guest) TakeTurns()
    {
        Tenant[] working = Array.FindAll(_tenants, tenant => tenant.Run.State == RunState.Working);
        if (working.Length > _silo.Threads)
            return (_turns.Surplus(working), null);

        HashSet<string> heard = [];
        while (heard.Count < MostHeard && _bids.Best(bid => MayBeHeard(bid, heard)) is { } waiting)
        {
            heard.Add(Shares.BatchOf(waiting.Job));
            if (waiting.Tenant is null && _open.Any(silo => silo != _silo && HasPlaceFor(waiting, silo)))
                continue;

            if (waiting.Tenant is null && _takesNewJobs && waiting.Bytes <= _room && _tenants.Length <= _silo.Threads
                && working.Any(tenant => _turns.MustHost(tenant, waiting.Job)))
            {
                return (null, waiting);
            }

            if (VictimFor(waiting, working) is { } victim)
                return (victim, null);
        }

        return (null, null);
    }

    private static bool MayBeHeard(Bid bid, HashSet<string> heard) =>
        !IsSuspect(bid.Job) && !heard.Contains(Shares.BatchOf(bid.Job));

    /// <summary>None if a job of lower priority on another silo should go first.</summary>
    private Tenant? VictimFor(Bid waiting, Tenant[] working)
    {
        Tenant? victim = _turns.Richest(
            working.Where(tenant => _turns.MustYield(tenant, waiting) && waiting.Bytes <= _room + tenant.HomeBytes));
        return victim is null || _census.Tenants.Any(
            other => !other.Home.Equals(_silo.Silo) && Shares.Compare(other.Job, victim.Job) < 0
                && _turns.MustYield(other, waiting))
            ? null
            : victim;
    }

    private bool HasPlaceFor(Bid bid, SiloReport silo)
    {
        int kept = _census.AtHomeOn(silo).Count()
            + _census.HelpedBy(silo).Sum(help => _turns.HelperYields(help.Tenant.Job, bid.Job) ? 0 : help.Workers);
        return kept < silo.Threads && bid.Bytes <= _census.RoomOn(silo) && !_census.IsQuarantined(silo);
    }
}
