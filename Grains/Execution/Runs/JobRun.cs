using System.Diagnostics;
using SatCluster.Grains.Common;
using SatCluster.Grains.Execution.Nodes;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Interfaces.Monitoring;
using SatCluster.Grains.Interfaces.Scheduling;
using SatCluster.Grains.Scheduling;
using SatCluster.Grains.Storage;
using SatCluster.Solver.Parallelism.Hosting;

namespace SatCluster.Grains.Execution.Runs;

/// <summary>
/// One claim of a job on its home silo, from the wait for a thread until that thread is free again.
/// It lives in its coordinator grain's turns.
/// </summary>
internal sealed class JobRun : IDisposable
{
    private const int BeatsToStop = 3 * Beats.PerSecond;

    private readonly TaskCompletionSource<Ending?> _solved = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly CancellationTokenSource _stop = new();
    private readonly CancellationTokenSource _dropped = new();
    private readonly TaskFactory _turns = new(TaskScheduler.Current);
    private readonly Assignment _job;
    private readonly NodeContext _context;
    private readonly JobParts _parts;
    private readonly PoolWork _work;
    private volatile string? _pauseReason;
    private SearchSite? _site;
    private long _start;
    private int _beatsSinceStop;

    public JobRun(Assignment job, NodeContext context)
    {
        Loan? loan = job.Formula.IsLent ? context.Loans.Find(job.Formula) : null;
        if (loan?.Kept is { } kept)
            job = job with { Progress = kept.Progress, Allowance = new Allowance(kept.EarlierSeconds, Timeout: null) };

        (_job, _context) = (job, context);
        _parts = new JobParts(loan?.Kept ?? (IPartStore)context.Store, job.Claim, NoteRefusal, _stop.Token);
        Watch = new RunWatch(job, context);
        Driver = new GrainDriver(job, _parts, Watch, context, Drive, WindUp)
        {
            KeepsWork = !job.Formula.IsLent || loan?.Kept is not null,
        };
        _work = new PoolWork(Work);
        if (job.IsGuest)
            context.Pool.EnqueueGuest(_work);
        else
            context.Pool.Enqueue(_work);
    }

    /// <summary>How the job ends, or null if the run was suspended or dropped first.</summary>
    public Task<Ending?> Solved => _solved.Task;

    /// <summary>Its search, while that is under way.</summary>
    public HomeSearch? Search { get; private set; }

    public RunWatch Watch { get; }

    public GrainDriver Driver { get; }

    /// <summary>Null until it has its thread.</summary>
    public JobStory? Story => State == RunState.Waiting
        ? null
        : Watch.Chronicle.Tell(isLive: true) with { TimeLeft = Search is null ? null : Driver.Latest?.TimeLeft };

    /// <summary>Cancelled when it is no use to wait for the store any longer.</summary>
    public CancellationToken Dropped => _dropped.Token;

    public bool IsSuspended { get => field || Driver.MustStartAgain || PauseReason is not null; private set; }

    /// <summary>Why the store takes no more of its work, if it does not.</summary>
    public string? PauseReason => _pauseReason;

    public bool HasStalled { get; private set; }

    public RunState State => IsSuspended || Solved.IsCompleted || _stop.IsCancellationRequested ? RunState.Leaving
        : Volatile.Read(ref _start) == 0 ? RunState.Waiting
        : RunState.Working;

    /// <summary>How long it has had its thread.</summary>
    public TimeSpan Age =>
        Volatile.Read(ref _start) is not 0 and long start ? Stopwatch.GetElapsedTime(start) : TimeSpan.Zero;

    /// <summary>What a checkpoint puts into the job's row.</summary>
    public Standing Standing
    {
        get
        {
            JobProgress progress = Driver.Progress;
            bool isForgiven = Strikes.AreForgiven(Age, hasClosedCubes: progress.Cubes > _job.Progress.Cubes);
            return new Standing(progress, isForgiven ? 0 : _job.Strikes);
        }
    }

    /// <summary>Tells the node how it stands, and the silo's metrics what it has done.</summary>
    public void Report()
    {
        JobProgress progress =
            Solved is { IsCompleted: true, Result: { IsReused: false } end } ? end.Progress : Standing.Progress;
        _context.Occupancy.Note(new RunReport(_job.Claim, State)
        {
            HelpersWanted = Search?.HelpersWanted ?? 0,
            IsResumable = Search is { IsStored: true },
            Age = Age,
            WorkerBytes = Search is null ? 0 : _site!.BytesPerWorker,
            Progress = progress,
            OpenCubes = Search?.Cubes.Open ?? 0,
        });

        // The figures of a search include other silos' work, which they count themselves.
        Watch.Meter.Note(_site?.EffortHere ?? Driver.Effort, progress.Cubes - _job.Progress.Cubes);
    }

    /// <summary>Runs a step in the grain's turn, from any thread.</summary>
    public Task<T> Post<T>(Func<T> step) => _turns.StartNew(step);

    /// <inheritdoc cref="Post{T}"/>
    public Task Post(Action step) => _turns.StartNew(step);

    /// <summary>Gives up the thread after a checkpoint, so that the job is queued again.</summary>
    public void Suspend()
    {
        if (State == RunState.Leaving)
            return;

        IsSuspended = true;
        Report();
        if (Search is null)
            StopOrWithdraw();
        else
            Search.CheckpointAnd(Stop);
    }

    /// <summary>Lets the job go on from its latest checkpoint, since its end would wait for a stuck thread.</summary>
    public void GiveUp()
    {
        HasStalled = IsSuspended = true;
        Stop();
    }

    /// <summary>Stops at once, and leaves the job to the scheduler.</summary>
    public void Drop()
    {
        StopOrWithdraw();
        Report();
        _dropped.Cancel();
    }

    public void Beat()
    {
        Search?.Beat();
        Report();
        if (_stop.IsCancellationRequested && ++_beatsSinceStop == BeatsToStop && _solved.TrySetResult(null))
            _context.Pool.WriteOff(_work);
    }

    public void Dispose()
    {
        Report();
        Watch.Dispose();
        _stop.Dispose();
        _dropped.Dispose();
    }

    private void StopOrWithdraw()
    {
        Stop();
        if (_context.Pool.TryWithdraw(_work))
            _solved.TrySetResult(null);
    }

    private void NoteRefusal(string? whyFull)
    {
        _pauseReason ??= whyFull;
        Stop();
    }

    /// <summary>The time is up: a search first stores its work. Any thread may call this.</summary>
    private void WindUp(Action stop) => Post(() =>
    {
        if (Search is null)
            stop();
        else
            Search.CheckpointAnd(stop);
    });

    /// <summary>Any thread may call this, even one that has outlived the run.</summary>
    private void Stop()
    {
        try
        {
            _stop.Cancel();
        }
        catch (ObjectDisposedException)
        {
            // There is nothing left to stop.
        }
    }

    /// <summary>Runs on the job's thread.</summary>
    private void Work()
    {
        Volatile.Write(ref _start, Stopwatch.GetTimestamp());
        _context.Occupancy.Note(new RunReport(_job.Claim, RunState.Working) { Progress = _job.Progress });
        Watch.Chronicle.Start(before: _job.Progress.Seconds);
        Ending? ending = Driver.Solve();
        Watch.Chronicle.End();
        _context.Occupancy.NoteFreed(_job.Claim, _job.IsGuest ? TimeSpan.Zero : Age);
        _solved.TrySetResult(ending);
    }

    /// <summary>Runs on the job's thread, which goes on as the first worker.</summary>
    private void Drive(Search search)
    {
        search.Site.IsOneOfMany = true;
        _site = search.Site;
        HomeSearch home = Post(() => Search = new HomeSearch(this, search, _parts, _context)).GetAwaiter().GetResult();
        try
        {
            home.RunFirst();
        }
        finally
        {
            Post(EndSearch).GetAwaiter().GetResult();
        }
    }

    private void EndSearch()
    {
        Search!.End();
        Search = null;
        Report();
        _context.Occupancy.ReportDue.Set();
    }
}
