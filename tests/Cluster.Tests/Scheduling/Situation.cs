using System.Net;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Interfaces.Scheduling;
using SatCluster.Grains.Scheduling;
using SatCluster.Grains.Storage;

namespace SatCluster.Cluster.Tests.Scheduling;

/// <summary>
/// Silos and jobs to plan for. A job's name is its id, and the name's first letter is its batch, or _ for
/// none. A name may start with its user and a slash.
/// </summary>
internal sealed class Situation
{
    public const long Gigabyte = 1 << 30;

    private readonly List<SiloReport> _silos = [];
    private readonly List<StoredJob> _queued = [];
    private readonly Dictionary<Claim, StoredJob> _running = [];
    private long _sequence;

    public Dictionary<string, double> Usage { get; } = [];

    /// <summary>Adds a silo. The runs and the help that follow are on it.</summary>
    public Situation Silo(int threads, long memory = 64 * Gigabyte, int appetite = 0, bool isDraining = false)
    {
        SiloAddress address = SiloAddress.New(IPAddress.Loopback, port: _silos.Count + 1, generation: 1);
        _silos.Add(new SiloReport(address, 1, threads, memory) { Prefetch = appetite, IsDraining = isDraining });
        return this;
    }

    public Situation Runs(
        string id, int priority = 0, int wants = 99, double age = 60, int strikes = 0, long bytes = 0, bool resumes =
            true)
    {
        StoredJob job = JobOf(id, priority, strikes, literals: 0);
        _running[job.Claim] = job;
        var run = new RunReport(job.Claim, RunState.Working)
        {
            HelpersWanted = wants,
            IsResumable = resumes,
            Age = TimeSpan.FromSeconds(age),
            WorkerBytes = bytes,
        };
        _silos[^1] = _silos[^1] with { Runs = [.. _silos[^1].Runs, run] };
        return this;
    }

    public Situation Helps(string id, int workers)
    {
        SiloAddress home = _silos.Single(silo => silo.Runs.Any(run => run.Claim.Job == id)).Silo;
        _silos[^1] = _silos[^1] with { Help = [.. _silos[^1].Help, new Help(new Claim(id, 0), home, workers)] };
        return this;
    }

    public Situation Queued(string ids, int priority = 0, int strikes = 0, long literals = 0, bool hasRun = false)
    {
        _queued.AddRange(ids.Split(' ').Select(id => JobOf(id, priority, strikes, literals) with
        {
            Progress = hasRun ? new JobProgress(Seconds: 5, Cubes: 0, Ticks: 1, Closed: 0) : default,
        }));
        return this;
    }

    /// <summary>The plan in words, such as "start a1, suspend b1, help c1 with 2".</summary>
    public string PlanFor(int silo)
    {
        Plan plan = Planner.For(_silos[silo], new Census(_silos, _running), _queued, Usage.GetValueOrDefault);
        return string.Join(", ", plan.Start.Select(id => $"{(id == plan.Guest ? "guest" : "start")} {id}")
            .Concat(plan.Suspend.Select(claim => $"suspend {claim.Job}"))
            .Concat(plan.Help.Select(help => $"help {help.Claim.Job} with {help.Workers}").Order()));
    }

    private StoredJob JobOf(string id, int priority, int strikes, long literals) =>
        new(id, id, id.Split('/')[^1] is [not '_' and var batch, ..]
            ? $"{batch}"
            : null, priority, new FormulaKey("", 1, 0, literals), [])
        {
            Sequence = ++_sequence,
            Strikes = strikes,
            User = id.Split('/') is [var user, _] ? user : "admin",
            Precedence = id.Contains('/') ? Math.Min(priority, 0) : priority,
        };
}
