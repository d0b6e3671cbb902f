using System.Security.Cryptography;
using SatCluster.Grains.Interfaces.Gateway;
using SatCluster.Grains.Interfaces.Scheduling;
using SatCluster.Grains.Nodes;
using SatCluster.Grains.Storage;
using SatCluster.Solver.Engines;
using SatCluster.Solver.External;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Jobs.Drivers;
using SatCluster.Solver.Packing;
using SatCluster.Solver.Parallelism.Coordinating;
using SatCluster.Solver.Parallelism.Hosting;
using SatCluster.Solver.Proofs;

namespace SatCluster.Grains.Runs;

/// <summary>
/// What a job's own thread does in one run: it loads the formula and what earlier runs left, takes the job on its way,
/// and packs the outcome for the store.
/// </summary>
/// <param name="job">What to run.</param>
/// <param name="parts">Its parts. Their token stops the run.</param>
/// <param name="watch">Is told of its phases.</param>
/// <param name="context">The silo.</param>
/// <param name="search">Drives the search, if the job comes to one.</param>
internal sealed class Attempt(
    Assignment job, JobParts parts, RunWatch watch, NodeContext context, Action<Search, SolveOptions> search)
    : ISearchDriver, IProgress<SolveProgress>
{
    // Asked for while the job waits for its thread, which for a tiny job takes longer than solving.
    private readonly Task<byte[]?> _firstChunk = FetchAsync(context.Store, job.Formula, 0, parts.Cancellation);
    private readonly List<Part> _unstored = [];
    private volatile SolveProgress? _progress;
    private volatile SolveResult? _result;
    private JobSpec _spec = null!;
    private int _proofChunks;

    public Resumption? Resumption { get; private set; }

    public Action<Stream>? ProofKeeper => _spec.Proof ? KeepProof : null;

    public IPhaseObserver Phases => watch.Chronicle;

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
        : job.Progress;

    /// <summary>How the job ends, or null if the run was stopped first.</summary>
    public Ending? Solve()
    {
        try
        {
            _spec = context.Records.Read<JobSpec>(job.Request);
            if (_spec.Error is { } error)
                return Failure(error);

            Formula formula = PackedFormula.Unpack(CheckedChunks(), parts.Cancellation);
            var stored = new StoredSearch(parts, context.Records);
            Resumption = job.Claim.Epoch > 1 ? stored.Resume() : null;
            watch.Chronicle.NoteLoaded(formula, Resumption is null ? null : stored.FindStory());
            SolveResult result = _result = Job.Run(formula, LocalOptions(), this, this, parts.Cancellation);
            return result.StopCause == StopCause.Cancelled ? null : Conclude(result);
        }
        catch (Exception) when (parts.Cancellation.IsCancellationRequested)
        {
            return null;
        }
        catch (OutOfMemoryException)
        {
            return Conclude(SolveResult.Stopped(StopCause.MemoryLimit));
        }
        catch (Exception exception) when (exception
            is ProofException or PluginException or InvalidDataException or ArgumentException)
        {
            return Failure(exception.Message);
        }
        catch (Exception exception)
        {
            watch.Trace.Unexpected($"job {job.Claim.Job}", exception);
            return Failure($"internal error ({exception.GetType().Name}): {exception.Message}");
        }
    }

    void ISearchDriver.Run(Search running)
    {
        // A checkpoint may hold a closed tree.
        if (!running.Coordinator.IsDecided)
            search(running, _spec.Options);
        if (running is { Coordinator: Coordinator { Answer.Verdict: Verdict.Unsatisfiable }, Site.Proofs: { } proofs })
            StoredProof.Gather(proofs, parts);
    }

    void IProgress<SolveProgress>.Report(SolveProgress value) => _progress = value;

    private static Task<byte[]?> FetchAsync(IJobStore store, FormulaKey formula, int index, CancellationToken end) =>
        JobParts.PersistAsync(() => store.GetFormulaChunkAsync(formula.Hash, index), end).Unwrap();

    private IEnumerable<byte[]> CheckedChunks()
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        for (int index = 0; index < job.Formula.Chunks; index++)
        {
            Task<byte[]?> fetch =
                index == 0 ? _firstChunk : FetchAsync(context.Store, job.Formula, index, parts.Cancellation);
            byte[] chunk = fetch.GetAwaiter().GetResult()
                ?? throw new InvalidDataException("The formula is not stored.");
            hash.AppendData(chunk);
            yield return chunk;
        }

        if (Convert.ToHexStringLower(hash.GetHashAndReset()) != job.Formula.Hash)
            throw new InvalidDataException("The stored formula does not match its hash.");
    }

    private SolveOptions LocalOptions()
    {
        SolveOptions options = _spec.Options;
        TimeSpan? left = options.Timeout - TimeSpan.FromSeconds(job.Progress.Seconds);

        // With room for a second worker, the first one offers its units, and so they are kept.
        return options.OnThreads(Math.Max(2, Math.Min(options.Workers, context.Pool.Size))) with
        {
            Timeout = left < TimeSpan.Zero ? TimeSpan.Zero : left,
            MemoryLimit = Math.Min(options.MemoryLimit ?? long.MaxValue, context.Memory),
        };
    }

    private void KeepProof(Stream proof)
    {
        byte[] buffer = new byte[Math.Min(ChunkWriter.ChunkBytes, proof.Length + 1)];
        int length;
        do
        {
            length = proof.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
            Keep(new Part(new PartKey(PartKind.Proof, 0, _proofChunks++), buffer[..length]));
        }
        while (length == buffer.Length);
    }

    /// <summary>A small part goes with the ending, and so costs no commit of its own.</summary>
    private void Keep(Part part)
    {
        if (part.Bytes.Length <= GatewayCalls.InlineBytes)
            _unstored.Add(part);
        else
            parts.PutAsync([part]).GetAwaiter().GetResult();
    }

    private Ending Conclude(SolveResult result)
    {
        List<byte[]> model = result.Model is null ? [] : PackedModel.Pack(result.Model);
        for (int index = 0; index < model.Count; index++)
            Keep(new Part(new PartKey(PartKind.Model, 0, index), model[index]));

        result = result with
        {
            Model = null,
            Elapsed = result.Elapsed + TimeSpan.FromSeconds(job.Progress.Seconds),
            Ticks = result.Ticks + job.Progress.Ticks,
            Cubes = Math.Max(result.Cubes, job.Progress.Cubes),
        };
        (JobStatus status, double closed, int proofChunks) = result.Verdict switch
        {
            Verdict.Satisfiable => (JobStatus.Sat, Progress.Closed, 0),
            Verdict.Unsatisfiable => (JobStatus.Unsat, 1, _proofChunks),
            _ => (JobStatus.Unknown, Progress.Closed, 0),
        };
        var outcome = new JobOutcome(result, Error: null) { ModelChunks = model.Count, ProofChunks = proofChunks };
        var progress = new JobProgress(result.Elapsed.TotalSeconds, result.Cubes, result.Ticks, closed);
        return End(status, progress, outcome, _unstored);
    }

    private Ending Failure(string error) => End(JobStatus.Error, Progress, new JobOutcome(Result: null, error), []);

    private Ending End(JobStatus status, JobProgress progress, JobOutcome outcome, List<Part> results)
    {
        watch.Chronicle.End();
        Part story = watch.StoryPart();
        if (watch.Chronicle.Search is null && Resumption is null)
            outcome = outcome with { Story = story.Bytes };
        else
            results.Add(story);
        return new Ending(job.Claim, status, progress, context.Records.Write(outcome), results);
    }
}
