using SatCluster.Grains.Interfaces.Nodes;
using SatCluster.Grains.Nodes;
using SatCluster.Grains.Runs;
using SatCluster.Grains.Storage;
using SatCluster.Grains.Stories;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Jobs.Drivers;
using SatCluster.Solver.Parallelism.Cubes;
using SatCluster.Solver.Parallelism.Hosting;
using SatCluster.Solver.Parallelism.Sharing;

namespace SatCluster.Grains.Searches;

/// <summary>
/// A search on its job's home silo. It stores the problem, which opens it to helpers, and from then on checkpoints the
/// coordinator and starts the rounds of sharing.
/// </summary>
internal sealed class HomeSearch
{
    private const int LogsPerReservation = 64;

    // A story is far larger than most checkpoints, and changes ever less as its job grows old.
    private const double AgeingPerStory = 1.05;

    private static readonly TimeSpan CheckpointInterval = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan SharingInterval = TimeSpan.FromSeconds(0.5);

    private readonly JobRun _run;
    private readonly Search _search;
    private readonly SolveOptions _options;
    private readonly NodeContext _context;
    private readonly JobParts _parts;
    private readonly StoredSearch _stored;
    private readonly StoredProof? _proof;
    private readonly SearchRecord _record;
    private readonly UnitLedger _units = new();
    private readonly Signal _checkpointDue = new();
    private Action? _afterCheckpoint;
    private double _storyDue;
    private int _unitsStored;
    private int _nextWorker = 1;
    private int _nextLog;
    private int _reservedLogs;
    private Task _reservation = Task.CompletedTask;

    public HomeSearch(
        JobRun run, Search search, SolveOptions options, Resumption? resumption, JobParts parts, NodeContext context)
    {
        (_run, _search, _options, _context) = (run, search, options, context);
        _parts = parts.Until(search.Site.Stopped);
        _stored = new StoredSearch(_parts, context.Records);
        _proof = search.Site.Proofs is { } proofs ? new StoredProof(proofs, _parts) : null;
        _nextLog = _reservedLogs = (resumption?.FirstLog ?? 1) + StoredSearch.OwnLogs;
        foreach (ClauseBatch units in resumption?.Units ?? [])
            _units.Add(units);
        _unitsStored = _units.Count;
        IsStored = resumption is not null;

        RunWatch watch = run.Watch;
        _record = watch.Chronicle.Search = new SearchRecord(search, watch.Chronicle, watch.Trace, context.Metrics);
        Coordination = new Coordination(parts.Claim, search, _units, _record, watch.Trace, context, run.Suspend);
        Outpost = new Outpost(parts.Claim, context.Address, search.Problem, search.Site, _proof, watch.Trace, context);
        Outpost.Stalled += run.GiveUp;
        foreach (Func<Task> activity in (Func<Task>[])[Outpost.RunAsync, KeepAsync, ShareAsync])
            _ = FailWith(activity);
    }

    public Coordination Coordination { get; }

    /// <summary>The workers on this silo, the first included.</summary>
    public Outpost Outpost { get; }

    /// <summary>Whether its problem is in the store.</summary>
    public bool IsStored { get; private set; }

    public CubeProgress Cubes => _search.Coordinator.Progress;

    public int HelpersWanted => IsStored && !IsOver ? Math.Min(_options.Workers - 1, Coordination.MostHelpers) : 0;

    private bool IsOver => _parts.Cancellation.IsCancellationRequested;

    public async Task<Enlistment?> EnlistAsync() =>
        Coordination.Helpers < HelpersWanted ? await NextNumbersAsync() : null;

    /// <summary>
    /// Works on the job's own thread until the search is over. Should all workers here run out of memory at once, one
    /// more tries alone.
    /// </summary>
    public void RunFirst()
    {
        Outpost.RunFirst(_search.First);
        while (!IsOver && _search.Site.WaitUntilDeserted())
        {
            if (_context.Post(EnlistStandInAsync).Unwrap().GetAwaiter().GetResult() is { } numbers)
                Outpost.RunFirst(numbers);
        }

        _parts.Cancellation.WaitHandle.WaitOne();
    }

    public void CheckpointAnd(Action then)
    {
        _afterCheckpoint = then;
        _checkpointDue.Set();
    }

    public void Beat()
    {
        Coordination.Beat();
        Outpost.Beat();
        _record.Beat();
    }

    /// <summary>After this, nothing calls the coordinator.</summary>
    public void End()
    {
        Outpost.Close();
        Coordination.CloseOutposts();
        _record.End();
        _context.ReportDue.Set();

        // A run that was to be suspended need not spend long on a proof first.
        if (!_search.Coordinator.IsDecided || _proof is not null)
            _afterCheckpoint?.Invoke();
    }

    private async Task<Enlistment?> EnlistStandInAsync()
    {
        Coordination.First = _nextWorker;
        return await NextNumbersAsync();
    }

    /// <summary>Null if the store does not soon confirm that the log's number is spent.</summary>
    private async Task<Enlistment?> NextNumbersAsync()
    {
        var numbers = new Enlistment(_nextWorker++, _proof is null ? 0 : _nextLog++);
        if (numbers.Log >= _reservedLogs)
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
        if (!IsStored)
        {
            // The simplified formula cites the steps of preprocessing.
            await (_proof?.SealAsync() ?? Task.CompletedTask);
            await _stored.PutProblemAsync(_search, _options.MemoryLimit);
            IsStored = true;
        }

        _context.OfferWork();
        for (Action? then = null; then is null;)
        {
            await _checkpointDue.WaitAsync(CheckpointInterval);
            _parts.Cancellation.ThrowIfCancellationRequested();
            then = _afterCheckpoint;
            await CheckpointAsync(isLast: then is not null);
            then?.Invoke();
        }
    }

    private async Task CheckpointAsync(bool isLast)
    {
        (byte[] tree, Standing standing) = (_search.Coordinator.Save(), _run.Standing);
        var units = new List<ClauseBatch>();
        for (; _units.Read(_unitsStored) is { } batch; _unitsStored += batch.Clauses.Count)
            units.Add(batch);

        double now = _run.Watch.Chronicle.Now;
        Part? story = isLast || now >= _storyDue ? _run.Watch.StoryPart() : null;
        if (story is not null)
            _storyDue = now * AgeingPerStory;

        // The workers' steps were stored before they were reported. The coordinator's own are not yet.
        await (_proof?.SealAsync() ?? Task.CompletedTask);
        await _stored.PutCheckpointAsync(tree, units, story, standing);
    }

    private async Task ShareAsync()
    {
        while (true)
        {
            await Task.Delay(SharingInterval, _parts.Cancellation);
            if (Coordination.OtherSilos is not { Length: > 0 } below)
                continue;

            Harvest harvest = await MergeTree.GatherAsync(_context.Peers, _parts.Claim, Outpost, below);
            if (harvest.Clauses is not { } clauses)
                continue;

            _record.NoteRound(clauses.Clauses.LiteralCount);
            MergeTree.Scatter(_context.Peers, _parts.Claim, Outpost, below, clauses);
        }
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
