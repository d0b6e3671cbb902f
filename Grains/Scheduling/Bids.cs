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
    private readonly Dictionary<string, Share> _shares = [];
    private readonly Func<string, double> _usage;

    /// <param name="silo">The silo whose helpers are up for grabs.</param>
    /// <param name="census">The whole cluster.</param>
    /// <param name="queued">The heads of the queue.</param>
    /// <param name="usage">How much of the cluster a batch has had lately.</param>
    public Bids(SiloReport silo, Census census, IEnumerable<StoredJob> queued, Func<string, double> usage)
    {
        _usage = usage;
        foreach (StoredJob job in queued)
            ShareOf(job).Bids.Add(new Bid(job, tenant: null));

        var running = new Dictionary<string, Bid>();
        foreach (Tenant tenant in census.Tenants)
        {
            ShareOf(tenant.Job).Threads++;
            if (tenant.Run.HelpersWanted > 0)
                ShareOf(tenant.Job).Bids.Add(running[tenant.Job.Id] = new Bid(tenant.Job, tenant));
        }

        foreach (SiloReport helping in census.Silos)
        {
            bool isHere = helping.Silo.Equals(silo.Silo);
            foreach ((Tenant tenant, int workers) in census.HelpedBy(helping))
            {
                ShareOf(tenant.Job).Threads += isHere ? 0 : workers;
                Bid? bid = running.GetValueOrDefault(tenant.Job.Id);
                bid?.Present += isHere ? workers : 0;
                bid?.Elsewhere += isHere ? 0 : workers;
            }
        }
    }

    public IEnumerable<Bid> Granted => _shares.Values.SelectMany(share => share.Bids).Where(bid => bid.Granted > 0);

    /// <summary>The threads of the job's batch in the whole cluster, with those granted so far.</summary>
    public int ThreadsOfBatch(StoredJob job) => ShareOf(job).Threads;

    /// <summary>
    /// Priority decides first. Then the batch with the fewest threads wins, and a tie leaves things as they are. Within
    /// a batch, queued jobs go before helpers, since a thread does most for a job that has none.
    /// </summary>
    public Bid? Best(Func<Bid, bool> isEligible) => _shares.Values
        .Select(share => share.Bids
            .Where(bid => bid.IsOpen && isEligible(bid))
            .MinBy(bid => (
                -(long)bid.Job.Priority,
                bid.Tenant is not null,
                bid.Granted + bid.Elsewhere,
                !bid.IsIncumbent,
                bid.Job.Sequence)))
        .OfType<Bid>()
        .MinBy(bid => (
            -(long)bid.Job.Priority,
            ThreadsOfBatch(bid.Job),
            !bid.IsIncumbent,
            _usage(Census.BatchOf(bid.Job)),
            bid.Job.Sequence));

    public void Grant(Bid bid)
    {
        bid.Granted++;
        ShareOf(bid.Job).Threads++;
    }

    private Share ShareOf(StoredJob job)
    {
        string batch = Census.BatchOf(job);
        return _shares.TryGetValue(batch, out Share? share) ? share : _shares[batch] = new Share();
    }

    private sealed class Share
    {
        public List<Bid> Bids { get; } = [];

        public int Threads { get; set; }
    }
}
