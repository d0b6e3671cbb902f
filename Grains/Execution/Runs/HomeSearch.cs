using System.Diagnostics;
using SatCluster.Grains.Common;
using SatCluster.Grains.Execution.Nodes;
using SatCluster.Grains.Execution.Workers;
using SatCluster.Grains.Interfaces.Execution;
using SatCluster.Grains.Monitoring.Stories;
using SatCluster.Grains.Storage;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Jobs.Drivers;
using SatCluster.Solver.Parallelism.Cubes;
using SatCluster.Solver.Parallelism.Hosting;
using SatCluster.Solver.Parallelism.Sharing;

namespace SatCluster.Grains.Execution.Runs;

/// <summary>
/// A search on its job's home silo. It stores the problem, which opens it to other silos, and from then on checkpoints
/// the coordinator and starts the rounds of sharing.
/// </summary>
internal sealed class HomeSearch
{
    private const int LogsPerReservation = 64;

    // The story and the learned clauses are far larger than most checkpoints, and change ever less as a job ages.
    private const double AgeingPerStory = 1.05;

    private static readonly TimeSpan CheckpointInterval = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan RecallPatience = TimeSpan.FromSeconds(1);

    private readonly JobRun _run;
    private readonly Search _search;
    private readonly SolveOptions _options;
    private readonly NodeContext _context;
    private readonly JobParts _parts;
    private readonly StoredSearch _stored;
    private readonly StoredProof? _proof;
    private readonly SearchRecord _record;
    private readonly TeamRoster _teams;

    // Only the worker grain calls it, but for running the first worker and closing.
    private readonly WorkerTeam _team;
    private readonly UnitLedger _units = new();
    private readonly Signal _checkpointDue = new();
    private Action? _afterCheckpoint;
    private bool _takesHelpers;
    private double _storyDue;
    private int _unitsStored;
    private int _nextWorker = 1;
    private int _nextLog;
    private int _reservedLogs;
    private Task _reservation = Task.CompletedTask;

    public HomeSearch(JobRun run, Search search, JobParts parts, NodeContext context)
    {
        (_run, _search, _options, _context) = (run, search, run.Driver.Spec.Options, context);
        _parts = parts.Until(search.Site.Stopped);
        _stored = run.Driver.Stored.Until(search.Site.Stopped);
        _proof = run.Driver.KeepsWork && search.Site.Proofs is { } proofs ? new StoredProof(proofs, _parts) : null;
        Resumption? resumption = run.Driver.Resumption;
        _nextLog = _reservedLogs = (resumption?.FirstLog ?? 1) + StoredSearch.OwnLogs;
        foreach (ClauseBatch units in resumption?.Units ?? [])
            _units.Add(units);
        _unitsStored = _units.Count;
        IsStored = resumption is not null;

        RunWatch watch = run.Watch;
        _record = watch.Chronicle.Search = new SearchRecord(search, watch.Chronicle, watch.Trace, context.Metrics);
        _teams = new TeamRoster(parts.Claim, search, _units, _record, watch.Trace, context, run.Suspend)
        {
            CubeLog = run.Driver.Outputs.Log,
        };
        _team = new WorkerTeam(parts.Claim, context.Address, search.Problem, search.Site, _proof, watch.Trace, context);
        _team.Stalled += () => run.Post(run.GiveUp);
        _ = FailWith(KeepAsync);
        _ = FailWith(ShareAsync);
    }

    /// <summary>Whether its problem is in the store.</summary>
    public bool IsStored { get; private set; }

    public CubeProgress Cubes => _search.Coordinator.Progress;

    public int HelpersWanted => _takesHelpers && !IsOver && !_team.IsRecalled
        ? Math.Min(_options.Workers - 1, _teams.MostHelpers)
        : 0;

    private bool IsOver => _parts.Cancellation.IsCancellationRequested;

    private IWorkerGrain Workers => _context.Grains.Worker(_context.Address, _parts.Claim);

    public TeamReply? Exchange(TeamUpdate update)
    {
        if (!_run.Driver.Outputs.Models.IsFull)
            return _teams.Exchange(update);

        _checkpointDue.Set();
        return _teams.Exchange(update with { Reports = [] });
    }

    public async Task<WorkerNumbers?> EnlistAsync() =>
        _teams.Helpers < HelpersWanted ? await NextNumbersAsync() : null;

    /// <summary>
    /// Works on the job's own thread until the search is over. Should all workers here run out of memory at once, one
    /// more tries alone.
    /// </summary>
    public void RunFirst()
    {
        _team.RunFirst(_search.First);
        while (!IsOver && _search.Site.WaitUntilDeserted() && !_team.IsRecalled)
        {
            if (_run.Post(EnlistStandInAsync).Unwrap().GetAwaiter().GetResult() is { } numbers)
                _team.RunFirst(numbers);
        }

        _parts.Cancellation.WaitHandle.WaitOne();
    }

    /// <summary>
    /// Calls all workers back, so that the checkpoint, which is the last, has all that they have done.
    /// </summary>
    public void CheckpointAnd(Action then)
    {
        _afterCheckpoint += then;
        _team.Recall();
        Array.ForEach(_teams.OtherSilos, silo => _context.Grains.Worker(silo, _parts.Claim).Recall().Ignore());
        _checkpointDue.Set();
    }

    public void Fail(Exception exception) => _search.Site.Fail(exception);

    public void Beat()
    {
        _teams.Beat();
        _record.Beat();
    }

    /// <summary>After this, nothing calls the coordinator.</summary>
    public void End()
    {
        _team.Close();
        _teams.CloseTeams();
        _record.End();

        // A run that was to be suspended need not spend long on a proof first.
        if (!_search.Coordinator.IsDecided || _proof is not null)
            _afterCheckpoint?.Invoke();
    }

    private async Task<WorkerNumbers?> EnlistStandInAsync()
    {
        _teams.First = _nextWorker;
        return await NextNumbersAsync();
    }

    /// <summary>Null if the store does not soon confirm that the log's number is spent.</summary>
    private async Task<WorkerNumbers?> NextNumbersAsync()
    {
        var numbers = new WorkerNumbers(_nextWorker++, _search.Site.Proofs is null ? 0 : _nextLog++);
        if (_proof is not null && numbers.Log >= _reservedLogs)
            _reservation = ReserveAsync(_reservation, _reservedLogs += LogsPerReservation);
        return await _reservation.WithinAsync(Beats.ReplyPatience) ? numbers : null;
    }

    private async Task ReserveAsync(Task earlier, int end)
    {
        await earlier;
        await _stored.SpendLogsAsync(end);
    }

    private async Task KeepAsync()
    {
        if (!await Workers.Host(new Handover(_team)).WithinAsync(Timeout.InfiniteTimeSpan))
        {
            _run.GiveUp();
            return;
        }

        if (!IsStored && _run.Driver.KeepsWork)
        {
            // The simplified formula cites the steps of preprocessing.
            await (_proof?.SealAsync() ?? Task.CompletedTask);
            await _stored.PutProblemAsync(_search, _options.MemoryLimit);
            IsStored = true;
        }

        _takesHelpers = true;
        _run.Report();
        _context.Occupancy.OfferWork();
        for (bool isLast = false; !isLast;)
        {
            await _checkpointDue.WaitAsync(CheckpointInterval);
            _parts.Cancellation.ThrowIfCancellationRequested();
            isLast = _afterCheckpoint is not null;
            if (IsStored)
                await CheckpointAsync(isLast);
        }

        _afterCheckpoint!();
    }

    private async Task CheckpointAsync(bool isLast)
    {
        for (long start = Stopwatch.GetTimestamp();
            isLast && _teams.HasWorkers && Stopwatch.GetElapsedTime(start) < RecallPatience;)
        {
            await Task.Delay(TimeSpan.FromMilliseconds(5), _parts.Cancellation);
        }

        double now = _run.Watch.Chronicle.Now;
        bool isFull = isLast || now >= _storyDue;
        _storyDue = isFull ? now * AgeingPerStory : _storyDue;
        byte[]? learned = isFull ? await Task.Run(_search.SaveLearned) : null;
        _parts.Cancellation.ThrowIfCancellationRequested();

        (byte[] tree, Standing standing) = (_search.Coordinator.Save(), _run.Standing);
        (Part[] Models, Part[] Cubes) outputs = _run.Driver.Outputs.Peek();
        Part[] others = [.. outputs.Models, .. outputs.Cubes, .. isFull ? [_run.Watch.StoryPart()] : (Part[])[]];
        var units = new List<ClauseBatch>();
        for (; _units.Read(_unitsStored) is { } batch; _unitsStored += batch.Clauses.Count)
            units.Add(batch);

        // The workers' steps were stored before they were reported. Those of the coordinator and of learned clauses
        // are not yet.
        await (_proof?.SealAsync() ?? Task.CompletedTask);
        await _stored.PutCheckpointAsync(tree, learned, units, others, standing);
        if (!IsOver)
            _run.Driver.Outputs.Confirm(outputs);
    }

    private async Task ShareAsync()
    {
        for (TimeSpan pause = BatchMerger.PauseAfter(0, TimeSpan.Zero); ;)
        {
            await Task.Delay(pause, _parts.Cancellation);
            long start = Stopwatch.GetTimestamp();
            pause = BatchMerger.PauseAfter(await ShareOnceAsync(), Stopwatch.GetElapsedTime(start));
        }
    }

    /// <summary>Returns the literals that the round shared.</summary>
    private async Task<int> ShareOnceAsync()
    {
        if (_teams.OtherSilos is not { Length: > 0 } below
            || await Workers.Gather(below).WithinAsync(Timeout.InfiniteTimeSpan) is not { Clauses: { } clauses })
        {
            return 0;
        }

        _record.NoteRound(clauses.Clauses.LiteralCount);
        Workers.Scatter(below, clauses).Ignore();
        return clauses.Clauses.LiteralCount;
    }

    private async Task FailWith(Func<Task> activity)
    {
        try
        {
            await activity();
        }
        catch (Exception exception)
        {
            // What the end of the search has cut short is no failure.
            if (!IsOver)
                _search.Site.Fail(exception);
        }
    }
}
