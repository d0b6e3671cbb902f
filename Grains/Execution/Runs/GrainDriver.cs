using System.Diagnostics;
using SatCluster.Grains.Common;
using SatCluster.Grains.Execution.Nodes;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Interfaces.Scheduling;
using SatCluster.Grains.Storage;
using SatCluster.Solver.Engines;
using SatCluster.Solver.External;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Input;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Jobs.Drivers;
using SatCluster.Solver.Parallelism.Coordinating;
using SatCluster.Solver.Parallelism.Hosting;
using SatCluster.Solver.Proofs;

namespace SatCluster.Grains.Execution.Runs;

/// <summary>
/// What a job's own thread does in one run: it loads the formula and what earlier runs left, and takes the job on its
/// way. The search, if it comes to one, goes to the coordinator grain.
/// </summary>
internal sealed class GrainDriver(
    Assignment job, JobParts parts, RunWatch watch, NodeContext context, Action<Search> search, Action<Action> windUp)
    : ISearchDriver, IProgress<SolveProgress>
{
    private static readonly TimeSpan LongestWindingUp = TimeSpan.FromSeconds(2);

    // Asked for while the job waits for its thread, which for a tiny job takes longer than solving.
    private readonly StoredFormula? _stored =
        job.Formula.IsLent ? null : new StoredFormula(context.Store, job.Formula, parts.Cancellation);

    private readonly EndingBuilder _ending = new(job, parts, watch, context.Records);

    // The rest is for the engines, which need several times as much.
    private readonly ReadingBudget _loading = new(context.Settings.Memory / 2);
    private volatile SolveProgress? _progress;
    private volatile SolveResult? _result;
    private volatile Func<JobProgress>? _searchProgress;
    private IProgress<SolveProgress>? _lender;
    private long _start;

    public JobSpec Spec { get; private set; } = null!;

    public Resumption? Resumption { get; private set; }

    public StoredSearch Stored { get; } = new(parts, context.Records);

    public JobOutputs Outputs { get; } = new(job.Claim, context.Records);

    public required bool KeepsWork { get; init; }

    /// <summary>Whether it met damage and has cleared the job's parts, so that the next run starts afresh.</summary>
    public bool MustStartAgain { get; private set; }

    public Action<Stream>? ProofKeeper => Spec.Proof ? _ending.KeepProof : null;

    public IPhaseObserver Phases => watch.Chronicle;

    public Action<byte[]> Output => Outputs.Models.Add;

    public bool SpansMachines => !job.Formula.IsLent;

    /// <summary>Null in the run's first moments. Any thread may ask.</summary>
    public SolveProgress? Latest => _progress;

    /// <summary>Of this run. Any thread may ask.</summary>
    public Effort Effort => _result is { } result ? new(result.Ticks, result.Statistics)
        : _progress is { } now ? new(now.Ticks, now.Statistics)
        : default;

    /// <summary>With that of earlier runs. Any thread may ask.</summary>
    public JobProgress Progress => _searchProgress?.Invoke()
        ?? (_progress is { } now
            ? WithEarlierRuns(
                now.Elapsed, new Effort(now.Ticks, now.Statistics), job.Progress.Cubes, job.Progress.Closed)
            : job.Progress);

    /// <summary>How the job ends, or null if the run was stopped first.</summary>
    public Ending? Solve()
    {
        try
        {
            return SolveOrFail();
        }
        catch (Exception) when (parts.Cancellation.IsCancellationRequested)
        {
            return null;
        }
        finally
        {
            JobProgress last = Progress;
            (_searchProgress, Resumption) = (() => last, null);

            // A search allocates too little for the runtime to collect by itself what so large a formula has left.
            if (_loading.Spent > context.Settings.Memory / 16)
                GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }
    }

    public IThreadTeam TeamOf(int workers) =>
        new ThreadTeam(Math.Min(workers, 1 + context.Pool.Idle), work => context.Pool.Enqueue(new PoolWork(work)));

    void ISearchDriver.Run(Search running)
    {
        // A checkpoint's figures must be as new as its tree.
        long preparation = running.StartTicks - running.Site.Effort.Ticks;
        _searchProgress = () => WithEarlierRuns(
            Stopwatch.GetElapsedTime(_start),
            running.Site.Effort + new Effort(preparation, default),
            running.Coordinator.Progress.Closed,
            running.Coordinator.Progress.ClosedShare);

        // A checkpoint may hold a closed tree.
        if (!running.Coordinator.IsDecided)
            search(running);
        if (running.Coordinator is Coordinator { Answer.Verdict: Verdict.Unsatisfiable } && KeepsWork
            && running.Site.Proofs is { } proofs)
        {
            StoredProof.Gather(proofs, parts);
        }
    }

    void IProgress<SolveProgress>.Report(SolveProgress value)
    {
        _progress = value;
        _lender?.Report(value with { Ticks = value.Ticks + job.Progress.Ticks });
    }

    private JobProgress WithEarlierRuns(TimeSpan elapsed, Effort effort, long cubes, double closed) =>
        new(job.Progress.Seconds + elapsed.TotalSeconds, cubes, job.Progress.Ticks + effort.Ticks, closed)
        {
            Statistics = job.Progress.Statistics.Plus(effort.Statistics),
        };

    private Ending? SolveOrFail()
    {
        try
        {
            return LoadAndSolve();
        }
        catch (Exception exception) when (exception is DamagedPartException
            || (exception is InvalidDataException && Resumption is not null))
        {
            watch.Trace.PartDamaged(job.Claim.Job, exception.Message);
            parts.ClearAsync().GetAwaiter().GetResult();
            _ending.Warn($"the job started again: {exception.Message}", Progress with { Cubes = 0, Closed = 0 });
            MustStartAgain = true;
            return null;
        }
        catch (Exception exception) when (exception is OutOfMemoryException || _loading.IsOverrun)
        {
            string reason = _loading.IsOverrun
                ? $"the formula does not fit into the silo's {context.Settings.Memory >> 20} MB of memory"
                : "the machine ran out of memory";
            return _ending.Of(SolveResult.Stopped(StopCause.MemoryLimit) with { Reason = reason }, Spec, Progress, []);
        }
        catch (Exception exception) when (exception is ProofException or PluginException or InvalidDataException
            or ArgumentException or IOException or UnauthorizedAccessException)
        {
            parts.Cancellation.ThrowIfCancellationRequested();
            return _ending.OfError(exception.Message, Progress);
        }
        catch (Exception exception) when (!parts.Cancellation.IsCancellationRequested)
        {
            watch.Trace.Unexpected($"job {job.Claim.Job}", exception);
            return _ending.OfError($"internal error ({exception.GetType().Name}): {exception.Message}", Progress);
        }
    }

    private Ending? LoadAndSolve()
    {
        Spec = context.Records.ReadRequest(job.Request);
        if (Spec.Error is { } error)
            return _ending.OfError(error, Progress);

        Loan loan = _stored is not null
            ? new Loan(_stored.Load(_loading), Spec.Options with { CubeLog = Spec.LogsCubes ? Outputs.Log : null })
            : context.Loans.Find(job.Formula) ?? throw new InvalidDataException("The formula is no longer lent.");
        if (Spec.Options.Reuse && Reuse(loan.Formula) is { } reused)
            return reused;

        TakeUpEarlierWork(loan);
        SolveResult result = _result = RunInTime(loan);
        loan.Result = result;
        if (result.StopCause == StopCause.Cancelled)
            return null;

        // Models that the last checkpoint does not account for would be listed again if the job were resumed.
        (Part[] models, Part[] cubes) = Outputs.Peek();
        bool mayGoOn = result.Verdict == Verdict.Unknown && KeepsWork && _searchProgress is not null;
        return _ending.Of(result, Spec, Progress, mayGoOn ? cubes : [.. models, .. cubes]);
    }

    private void TakeUpEarlierWork(Loan loan)
    {
        if (job.Predecessor is { } predecessor)
            Inheritance.Take(context.Store, predecessor, parts);
        if (job.Claim.Epoch > 1 || job.Predecessor is not null || loan.Kept is not null)
            Resumption = Stored.Resume(loan.Options.CubeLog);
        if (Resumption is not null)
            Outputs.Resume(parts);
        watch.Chronicle.NoteLoaded(loan.Formula, Resumption is null ? null : Stored.FindStory());
    }

    private SolveResult RunInTime(Loan loan)
    {
        SolveOptions options = LocalOptions(loan.Options);
        (_lender, _start) = (loan.Progress, Stopwatch.GetTimestamp());
        if (!KeepsWork || options.Timeout is not { Ticks: > 0 } left)
            return Job.Run(loan.Formula, options, this, this, parts.Cancellation);

        using var timer = new RunTimer(left, windUp, parts.Cancellation);
        SolveResult result = Job.Run(loan.Formula, options with { Timeout = null }, this, this, timer.Token);
        if (result.StopCause != StopCause.Cancelled || parts.Cancellation.IsCancellationRequested)
            return result;

        return result with
        {
            StopCause = StopCause.Timeout,
            Reason = SolveResult.Stopped(StopCause.Timeout).Reason,

            // The last checkpoint may have waited long for the store.
            Elapsed = TimeSpan.FromTicks(Math.Clamp(result.Elapsed.Ticks, left.Ticks, (left + LongestWindingUp).Ticks)),
        };
    }

    private Ending? Reuse(Formula formula)
    {
        foreach (string id in (Spec.AnswerIds ?? []).Select(_ending.AnswerId))
        {
            if (parts.Wait(() => context.Store.FindAnswerAsync(id)) is { } answer
                && answer.TryReuse(formula, Spec.Options) is { } result && (!Spec.Proof || result.Model is not null))
            {
                return _ending.OfReused(answer with { Result = result });
            }
        }

        return null;
    }

    private SolveOptions LocalOptions(SolveOptions options)
    {
        TimeSpan? left = job.Allowance.Left(options.Timeout, job.Progress.Seconds);

        // With room for a second worker, the first one offers its units, and so they are stored.
        return options.OnThreads(Math.Max(KeepsWork ? 2 : 1, Math.Min(options.Workers, context.Pool.Size))) with
        {
            Timeout = left,
            MemoryLimit = Math.Min(options.MemoryLimit ?? long.MaxValue, context.Settings.Memory - _loading.Spent),
        };
    }
}
