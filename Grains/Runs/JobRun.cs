using System.Diagnostics;
using SatCluster.Grains.Interfaces.Gateway;
using SatCluster.Grains.Interfaces.Scheduling;
using SatCluster.Grains.Interfaces.Watching;
using SatCluster.Grains.Nodes;
using SatCluster.Grains.Scheduling;
using SatCluster.Grains.Searches;
using SatCluster.Grains.Storage;
using SatCluster.Grains.Threads;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Parallelism.Hosting;

namespace SatCluster.Grains.Runs;

/// <summary>One claim of a job on its home silo, from the wait for a thread until that thread is free again.</summary>
internal sealed class JobRun : IDisposable
{
    private const int BeatsToStop = 3 * Beats.PerSecond;

    private readonly TaskCompletionSource<Ending?> _solved = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly CancellationTokenSource _stop = new();
    private readonly CancellationTokenSource _dropped = new();
    private readonly Assignment _job;
    private readonly NodeContext _context;
    private readonly JobParts _parts;
    private readonly Attempt _attempt;
    private readonly PoolWork _work;
    private SearchSite? _site;
    private long _start;
    private long _end;
    private int _beatsSinceStop;

    public JobRun(Assignment job, NodeContext context)
    {
        (_job, _context) = (job, context);
        _parts = new JobParts(context.Store, job.Claim, Stop, _stop.Token);
        Watch = new RunWatch(job, context);
        _attempt = new Attempt(job, _parts, Watch, context, Drive);
        context.Pool.EnqueueJob(_work = new PoolWork(Work));
    }

    /// <summary>How the job ends, or null if the run was suspended or dropped first.</summary>
    public Task<Ending?> Solved => _solved.Task;

    /// <summary>Its search, while that is under way.</summary>
    public HomeSearch? Search { get; private set; }

    public RunWatch Watch { get; }

    /// <summary>Null until it has its thread.</summary>
    public JobStory? Story => State == RunState.Waiting
        ? null
        : Watch.Chronicle.Tell(isLive: true) with { TimeLeft = Search is null ? null : _attempt.Latest?.TimeLeft };

    /// <summary>Cancelled when it is no use to wait for the store any longer.</summary>
    public CancellationToken Dropped => _dropped.Token;

    public bool IsSuspended { get; private set; }

    public bool HasStalled { get; private set; }

    public RunState State => IsSuspended || Solved.IsCompleted || _stop.IsCancellationRequested ? RunState.Leaving
        : Volatile.Read(ref _start) == 0 ? RunState.Waiting
        : RunState.Working;

    /// <summary>How long it has had its thread.</summary>
    public TimeSpan Age => Volatile.Read(ref _start) is not 0 and long start
        ? Stopwatch.GetElapsedTime(start, Solved.IsCompleted && _end != 0 ? _end : Stopwatch.GetTimestamp())
        : TimeSpan.Zero;

    /// <summary>What a checkpoint puts into the job's row.</summary>
    public Standing Standing
    {
        get
        {
            JobProgress progress = _attempt.Progress;
            if (Search?.Cubes is { } cubes)
                progress = progress with { Cubes = cubes.Closed, Closed = cubes.ClosedShare };
            bool isForgiven = Strikes.AreForgiven(Age, hasClosedCubes: progress.Cubes > _job.Progress.Cubes);
            return new Standing(progress, isForgiven ? 0 : _job.Strikes);
        }
    }

    public RunReport Report() => new(_job.Claim, State)
    {
        HelpersWanted = Search?.HelpersWanted ?? 0,
        IsResumable = Search is { IsStored: true },
        Age = Age,
        WorkerBytes = Search?.Outpost.BytesPerWorker ?? 0,
        Progress = Standing.Progress,
    };

    /// <summary>Gives up the thread after a checkpoint, so that the job is queued again.</summary>
    public void Suspend()
    {
        if (State == RunState.Leaving)
            return;

        IsSuspended = true;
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
        _dropped.Cancel();
    }

    public void Beat()
    {
        Search?.Beat();
        if (_stop.IsCancellationRequested && ++_beatsSinceStop == BeatsToStop && _solved.TrySetResult(null))
            _context.Pool.WriteOff(_work);
    }

    /// <summary>The figures of a search include other silos' work, which they count themselves.</summary>
    public void Measure()
    {
        long cubes = (Solved is { IsCompleted: true, Result: { } ending } ? ending.Progress : Standing.Progress).Cubes;
        Watch.Meter.Note(_site?.EffortHere ?? _attempt.Effort, cubes - _job.Progress.Cubes);
    }

    public void Dispose()
    {
        Measure();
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
        Watch.Chronicle.Start(before: _job.Progress.Seconds);
        Ending? ending = _attempt.Solve();
        Watch.Chronicle.End();
        _end = Stopwatch.GetTimestamp();
        _solved.TrySetResult(ending);
    }

    /// <summary>Runs on the job's thread, which goes on as the first worker.</summary>
    private void Drive(Search search, SolveOptions options)
    {
        search.Site.IsOneOfMany = true;
        _site = search.Site;
        HomeSearch home = _context
            .Post(() => Search = new HomeSearch(this, search, options, _attempt.Resumption, _parts, _context))
            .GetAwaiter().GetResult();
        try
        {
            home.RunFirst();
        }
        finally
        {
            _context.Post(EndSearch).GetAwaiter().GetResult();
        }
    }

    private void EndSearch()
    {
        Search!.End();
        Search = null;
    }
}
