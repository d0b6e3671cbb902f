using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Interfaces.Scheduling;
using SatCluster.Grains.Storage;

namespace SatCluster.Grains.Scheduling;

/// <summary>A running job that has, or waits for, its own thread on <paramref name="Home"/>.</summary>
/// <param name="Job">Its row.</param>
/// <param name="Home">The silo that has its claim.</param>
/// <param name="Run">What that silo says of it.</param>
internal sealed record Tenant(StoredJob Job, SiloAddress Home, RunReport Run)
{
    /// <summary>What a further worker would take.</summary>
    public long WorkerBytes => Math.Max(Run.WorkerBytes, Census.WorkerBytes(Job.Formula));

    /// <summary>What it takes on its home with its own thread.</summary>
    public long HomeBytes => WorkerBytes + Census.FormulaBytes(Job.Formula);
}

/// <summary>Who holds which threads and how much memory: the silos' reports, joined with the jobs' rows.</summary>
internal sealed class Census
{
    private readonly Dictionary<Claim, Tenant> _tenants = [];
    private readonly ILookup<SiloAddress, Tenant> _byHome;

    /// <summary>Runs that are leaving, and those whose claims no longer hold, take nothing.</summary>
    public Census(IReadOnlyList<SiloReport> silos, IReadOnlyDictionary<Claim, StoredJob> running)
    {
        Silos = silos;
        foreach (SiloReport silo in silos)
        {
            foreach (RunReport run in silo.Runs)
            {
                if (run.State != RunState.Leaving && running.TryGetValue(run.Claim, out StoredJob? job))
                    _tenants[run.Claim] = new Tenant(job, silo.Silo, run);
            }
        }

        _byHome = _tenants.Values.ToLookup(tenant => tenant.Home);
    }

    public IReadOnlyList<SiloReport> Silos { get; }

    public IEnumerable<Tenant> Tenants => _tenants.Values;

    /// <summary>A guess at one worker's engines, until the job shows that it takes more.</summary>
    public static long WorkerBytes(FormulaKey formula) =>
        (4 << 20) + (40 * formula.Literals) + (200L * formula.Variables);

    /// <summary>The formula as read and as simplified, and the reconstruction stack.</summary>
    public static long FormulaBytes(FormulaKey formula) => 20 * formula.Literals;

    public IEnumerable<Tenant> AtHomeOn(SiloReport silo) => _byHome[silo.Silo];

    public IEnumerable<(Tenant Tenant, int Workers)> HelpedBy(SiloReport silo) => silo.Help
        .Where(help => _tenants.ContainsKey(help.Claim))
        .Select(help => (_tenants[help.Claim], help.Workers));

    /// <summary>Each job's threads on the silo; a job may come twice.</summary>
    public IEnumerable<(Tenant Tenant, int Workers)> On(SiloReport silo) =>
        AtHomeOn(silo).Select(tenant => (tenant, 1)).Concat(HelpedBy(silo));

    /// <summary>The same without a backlog, of which only as many count as threads are free.</summary>
    public IEnumerable<(StoredJob Job, int Workers)> AtWorkOn(SiloReport silo)
    {
        ILookup<bool, (Tenant Tenant, int Workers)> waits =
            On(silo).ToLookup(held => held.Tenant.Run.State == RunState.Waiting);
        return waits[false].Concat(waits[true].Take(silo.Threads - waits[false].Sum(held => held.Workers)))
            .Select(held => (held.Tenant.Job, held.Workers));
    }

    /// <summary>The memory that the silo would have left without its helpers.</summary>
    public long RoomOn(SiloReport silo) => silo.Memory - AtHomeOn(silo).Sum(tenant => tenant.HomeBytes);

    public bool IsQuarantined(SiloReport silo) =>
        AtHomeOn(silo).Any(tenant => Strikes.MustRunAlone(tenant.Job.Strikes));

    public SiloView ViewOf(SiloReport silo) => new(
        silo.Silo.ToParsableString(),
        silo.Threads,
        Math.Min(silo.Threads, On(silo).Sum(held => held.Workers)),
        silo.Memory,
        silo.Memory - RoomOn(silo) + HelpedBy(silo).Sum(help => help.Workers * help.Tenant.WorkerBytes),
        [.. On(silo).Select(held => held.Tenant.Job.Id).Distinct().Take(silo.Threads)],
        silo.IsDraining);

    public LiveJob[] Live(IEnumerable<string> ids)
    {
        HashSet<string> wanted = [.. ids];
        return [.. Silos.SelectMany(On)
            .Where(held => wanted.Contains(held.Tenant.Job.Id))
            .GroupBy(held => held.Tenant.Job.Id)
            .Select(job => new LiveJob(job.Key, job.First().Tenant.Run.Progress, job.Sum(held => held.Workers)))];
    }
}
