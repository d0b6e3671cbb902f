using SatCluster.Grains.Common;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Interfaces.Scheduling;

namespace SatCluster.Grains.Execution.Nodes;

/// <summary>Who holds a silo's threads, as its grains last said. Any thread may use it.</summary>
internal sealed class Occupancy
{
    private readonly Lock _lock = new();
    private readonly Dictionary<Claim, RunReport> _runs = [];
    private readonly Dictionary<Claim, Help> _help = [];
    private readonly List<string> _ended = [];
    private readonly PrefetchWindow _prefetch = new();
    private int _waiting;
    private bool _hasWorkForOthers;

    /// <summary>The store has the result of a job that ran here.</summary>
    public event Action<string>? JobEnded;

    /// <summary>Set when the scheduler should hear from this silo now.</summary>
    public Signal ReportDue { get; } = new();

    public RunReport[] Runs => Locked<RunReport[]>(() => [.. _runs.Values]);

    /// <summary>One for each worker grain, even if it has no helper at present.</summary>
    public Help[] Help => Locked<Help[]>(() => [.. _help.Values]);

    public int Prefetch => Locked(() => _prefetch.Jobs);

    /// <summary>Whether so many tiny jobs wait here that their reports and commits had better be shared.</summary>
    public bool HasBacklog => Locked(() => _waiting > _prefetch.Jobs / 2);

    public long OpenCubes => Runs.Sum(run => run.OpenCubes);

    public void AddRun(Claim claim, JobProgress progress) => Locked(() =>
        _waiting += _runs.TryAdd(claim, new RunReport(claim, RunState.Waiting) { Progress = progress }) ? 1 : 0);

    /// <summary>A run's state never goes back, so a note that was overtaken is passed over.</summary>
    public void Note(RunReport run)
    {
        lock (_lock)
        {
            if (!_runs.TryGetValue(run.Claim, out RunReport? before) || before.State > run.State)
                return;
            _runs[run.Claim] = run;
            _waiting -= before.State == RunState.Waiting && run.State != RunState.Waiting ? 1 : 0;
        }
    }

    /// <summary>The run's thread is free, after so long.</summary>
    public void NoteFreed(Claim claim, TimeSpan age)
    {
        lock (_lock)
        {
            Note(new RunReport(claim, RunState.Leaving));
            _prefetch.Note(age);
        }

        if (!HasBacklog)
            ReportDue.Set();
    }

    public void RemoveRun(Claim claim, bool hasEnded)
    {
        lock (_lock)
        {
            Note(new RunReport(claim, RunState.Leaving));
            _runs.Remove(claim);
            if (!hasEnded)
                return;
            _ended.Add(claim.Job);
        }

        if (!HasBacklog)
            ReportDue.Set();
        JobEnded?.Invoke(claim.Job);
    }

    public void Note(Help help) => Locked(() => _help[help.Claim] = help);

    public void RemoveHelp(Claim claim) => Locked(() => _help.Remove(claim));

    /// <summary>A job is queued again, or has come to want helpers.</summary>
    public void OfferWork()
    {
        Locked(() => _hasWorkForOthers = true);
        ReportDue.Set();
    }

    /// <summary>Fills a report in, with the news since the last.</summary>
    public SiloReport Complete(SiloReport report)
    {
        lock (_lock)
        {
            report = report with
            {
                Runs = [.. _runs.Values],
                Help = [.. _help.Values.Where(help => help.Workers > 0)],
                Prefetch = _prefetch.Jobs,
                Ended = [.. _ended],
                HasWorkForOthers = _hasWorkForOthers,
            };
            _ended.Clear();
            _hasWorkForOthers = false;
            return report;
        }
    }

    private T Locked<T>(Func<T> step)
    {
        lock (_lock)
            return step();
    }
}
