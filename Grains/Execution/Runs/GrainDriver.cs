using SatCluster.Grains.Common;
using SatCluster.Grains.Execution.Nodes;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Interfaces.Scheduling;
using SatCluster.Grains.Storage;
using SatCluster.Solver.Engines;
using SatCluster.Solver.External;
using SatCluster.Solver.Formulas;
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
    Assignment job, JobParts parts, RunWatch watch, NodeContext context, Action<Search> search)
    : ISearchDriver, IProgress<SolveProgress>
{
    // Asked for while the job waits for its thread, which for a tiny job takes longer than solving.
    private readonly StoredFormula? _stored =
        job.Formula.IsLent ? null : new StoredFormula(context.Store, job.Formula, parts.Cancellation);

    private readonly EndingBuilder _ending = new(job, parts, watch, context.Records);
    private volatile SolveProgress? _progress;
    private volatile SolveResult? _result;

    public JobSpec Spec { get; private set; } = null!;

    public Resumption? Resumption { get; private set; }

    public StoredOutput Pieces { get; } = new(job.Claim, context.Records);

    /// <summary>Whether it met damage and has cleared the job's parts, so that the next run starts afresh.</summary>
    public bool MustStartAgain { get; private set; }

    public Action<Stream>? ProofKeeper => Spec.Proof ? _ending.KeepProof : null;

    public IPhaseObserver Phases => watch.Chronicle;

    public Action<byte[]> Output => Pieces.Add;

    public bool SpansMachines => !job.Formula.IsLent;

    /// <summary>Null in the run's first moments. Any thread may ask.</summary>
    public SolveProgress? Latest => _progress;

    /// <summary>Of this run. Any thread may ask.</summary>
    public Effort Effort => _result is { } result ? new(result.Ticks, result.Statistics)
        : _progress is { } now ? new(now.Ticks, now.Statistics)
        : default;

    /// <summary>With that of earlier runs. Any thread may ask.</summary>
    public JobProgress Progress => _progress is { } now
        ? new JobProgress(
            job.Progress.Seconds + now.Elapsed.TotalSeconds,
            now.Cubes,
            job.Progress.Ticks + now.Ticks,
            now.ClosedShare ?? 0)
        {
            Statistics = job.Progress.Statistics.Plus(now.Statistics),
        }
        : job.Progress;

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
    }

    void ISearchDriver.Run(Search running)
    {
        // A checkpoint may hold a closed tree.
        if (!running.Coordinator.IsDecided)
            search(running);
        if (running.Coordinator is Coordinator { Answer.Verdict: Verdict.Unsatisfiable } && SpansMachines
            && running.Site.Proofs is { } proofs)
        {
            StoredProof.Gather(proofs, parts);
        }
    }

    void IProgress<SolveProgress>.Report(SolveProgress value) => _progress = value;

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
        catch (OutOfMemoryException)
        {
            return _ending.Of(SolveResult.Stopped(StopCause.MemoryLimit), Spec, Progress, []);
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

        Loan loan = _stored is not null ? new Loan(_stored.Load(), ProofPath: null)
            : context.Loans.Find(job.Formula) ?? throw new InvalidDataException("The formula is no longer lent.");
        if (Spec.Options.Reuse && Reuse(loan.Formula) is { } reused)
            return reused;

        var earlier = new StoredSearch(parts, context.Records);
        if ((Resumption = job.Claim.Epoch > 1 ? earlier.Resume() : null) is not null)
            Pieces.Resume(parts);
        watch.Chronicle.NoteLoaded(loan.Formula, Resumption is null ? null : earlier.FindStory());
        SolveResult result = Job.Run(loan.Formula, LocalOptions(loan.ProofPath), this, this, parts.Cancellation);
        loan.Result = _result = result;
        return result.StopCause == StopCause.Cancelled ? null : _ending.Of(result, Spec, Progress, Pieces.Peek());
    }

    private Ending? Reuse(Formula formula)
    {
        foreach (string id in Spec.AnswerIds ?? [])
        {
            if (parts.Wait(() => context.Store.FindAnswerAsync(id)) is { } answer
                && answer.TryReuse(formula, Spec.Options) is { } result && (!Spec.Proof || result.Model is not null))
            {
                return _ending.OfReused(answer with { Result = result });
            }
        }

        return null;
    }

    private SolveOptions LocalOptions(string? proofPath)
    {
        SolveOptions options = Spec.Options;
        TimeSpan? left = job.Allowance.Left(options.Timeout, job.Progress.Seconds);

        // With room for a second worker, the first one offers its units, and so they are stored.
        return options.OnThreads(Math.Max(SpansMachines ? 2 : 1, Math.Min(options.Workers, context.Pool.Size))) with
        {
            Timeout = left,
            MemoryLimit = Math.Min(options.MemoryLimit ?? long.MaxValue, context.Settings.Memory),
            ProofPath = proofPath,
        };
    }
}
