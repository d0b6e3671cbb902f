using SatCluster.Grains.Interfaces.Scheduling;
using SatCluster.Grains.Storage;

namespace SatCluster.Grains.Scheduling;

/// <summary>A job's wish for a silo's threads: one to start on if it is queued, or helpers if it runs.</summary>
internal sealed class Bid(StoredJob job, Tenant? tenant)
{
    public StoredJob Job => job;

    /// <summary>Null if the job is queued.</summary>
    public Tenant? Tenant => tenant;

    public long Bytes { get; } =
        tenant?.WorkerBytes ?? Census.WorkerBytes(job.Formula) + Census.FormulaBytes(job.Formula);

    /// <summary>The job's helpers on other silos.</summary>
    public int Elsewhere { get; set; }

    /// <summary>The job's helpers on this silo before the plan.</summary>
    public int Present { get; set; }

    public int Granted { get; set; }

    public bool IsOpen => Granted + Elsewhere < (tenant?.Run.HelpersWanted ?? 1);

    /// <summary>Whether its next thread is one that it has, so that granting it would disturb nothing.</summary>
    public bool IsIncumbent => Granted < Present;
}

/// <summary>The order in which jobs get one silo's threads, other than those that are some job's own.</summary>
internal sealed class Bids
{
    // By user, and then by batch.
    private readonly ILookup<string, Bid[]> _bids;
    private readonly Dictionary<string, int> _threads = [];
    private readonly Func<string, double> _usage;

    /// <param name="silo">The silo whose helpers are up for grabs.</param>
    /// <param name="census">The whole cluster.</param>
    /// <param name="queued">The heads of the queue.</param>
    /// <param name="usage">How much of the cluster a share has had lately.</param>
    public Bids(SiloReport silo, Census census, IEnumerable<StoredJob> queued, Func<string, double> usage)
    {
        _usage = usage;
        var running = new Dictionary<string, Bid>();
        foreach (Tenant tenant in census.Tenants)
        {
            Count(tenant.Job, 1);
            if (tenant.Run.HelpersWanted > 0)
                running[tenant.Job.Id] = new Bid(tenant.Job, tenant);
        }

        foreach (SiloReport helping in census.Silos)
        {
            bool isHere = helping.Silo.Equals(silo.Silo);
            foreach ((Tenant tenant, int workers) in census.HelpedBy(helping))
            {
                Count(tenant.Job, isHere ? 0 : workers);
                Bid? bid = running.GetValueOrDefault(tenant.Job.Id);
                bid?.Present += isHere ? workers : 0;
                bid?.Elsewhere += isHere ? 0 : workers;
            }
        }

        _bids = queued.Select(job => new Bid(job, tenant: null)).Concat(running.Values)
            .GroupBy(bid => Shares.BatchOf(bid.Job))
            .ToLookup(batch => batch.First().Job.User, batch => batch.ToArray());
    }

    public IEnumerable<Bid> Granted =>
        _bids.SelectMany(user => user).SelectMany(batch => batch).Where(bid => bid.Granted > 0);

    /// <summary>The threads of a share in the whole cluster, with those granted so far.</summary>
    public int ThreadsOf(string share) => _threads.GetValueOrDefault(share);

    /// <summary>
    /// Priority decides first. Then the user with the fewest threads wins, and of that user's batches the one with the
    /// fewest. A tie goes to whoever has had clearly less lately, and else leaves things as they are. Within a batch,
    /// queued jobs go before helpers, since a thread does most for a job that has none.
    /// </summary>
    public Bid? Best(Func<Bid, bool> isEligible) => _bids
        .Select(user => user
            .Select(batch => batch
                .Where(bid => bid.IsOpen && isEligible(bid))
                .MinBy(bid => (
                    Urgency(bid),
                    bid.Tenant is not null,
                    bid.Granted + bid.Elsewhere,
                    !bid.IsIncumbent,
                    _usage(bid.Job.Id),
                    bid.Job.Sequence)))
            .OfType<Bid>()
            .MinBy(bid => (Urgency(bid), Need(bid, Shares.BatchOf(bid.Job)))))
        .OfType<Bid>()
        .MinBy(bid => (-(long)bid.Job.Precedence, Need(bid, Shares.UserOf(bid.Job))));

    public void Grant(Bid bid)
    {
        bid.Granted++;
        Count(bid.Job, 1);
    }

    private static (long, long) Urgency(Bid bid) => (-(long)bid.Job.Precedence, -(long)bid.Job.Priority);

    private (int, double, long) Need(Bid bid, string share) =>
        (ThreadsOf(share), _usage(share) - (bid.IsIncumbent ? Usage.Margin : 0), bid.Job.Sequence);

    private void Count(StoredJob job, int threads)
    {
        foreach (string share in Shares.Of(job))
            _threads[share] = ThreadsOf(share) + threads;
    }
}
