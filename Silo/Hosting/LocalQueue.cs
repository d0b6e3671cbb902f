using System.Collections.Concurrent;
using System.Diagnostics;
using SatCluster.Grains.Common;
using SatCluster.Grains.Execution.Nodes;
using SatCluster.Grains.Interfaces.Gateway;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Storage;
using SatCluster.Silo.Stores;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Proofs.Assembling;

namespace SatCluster.Silo.Hosting;

/// <summary>
/// Makes jobs of formulas that a silo's own process has read, and waits for their results. It takes any number at
/// once, and one loop submits and collects them in groups, in order.
/// </summary>
internal sealed class LocalQueue : IAsyncDisposable
{
    // Enough for the silo never to run dry, and few enough to cancel in a moment.
    private const int MostSubmitted = 512;
    private const int LongestName = 1000;

    // The node tells at once of the jobs that it ends. A look at all finds those that somebody cancelled.
    private static readonly TimeSpan LookInterval = TimeSpan.FromSeconds(0.5);

    private readonly Task<ClusterSilo> _silo;
    private readonly LentFormulas? _loans;
    private readonly ConcurrentQueue<Ticket> _waiting = new();
    private readonly ConcurrentQueue<string> _ended = new();
    private readonly Signal _due = new();
    private readonly CancellationTokenSource _closing = new();
    private readonly Task _loop;
    private volatile Exception? _failure;

    /// <param name="silo">May still be starting.</param>
    /// <param name="loans">The silo's, or null to store the formulas.</param>
    public LocalQueue(Task<ClusterSilo> silo, LentFormulas? loans)
    {
        (_silo, _loans) = (silo, loans);
        _loop = Task.Run(LoopAsync);
    }

    /// <summary>The id of the batch that its jobs join.</summary>
    public string? Batch { get; init; }

    /// <summary>Told how many jobs were just stored.</summary>
    public Action<int>? Submitted { get; init; }

    /// <summary>As <see cref="SatSolver"/>, but a job's clock starts when it has a thread.</summary>
    /// <exception cref="IOException">The job ended with an error.</exception>
    public async Task<SolveResult> SolveAsync(
        string name, Formula formula, SolveOptions options, CancellationToken cancellation, LocalJob? local = null)
    {
        ObjectDisposedException.ThrowIf(_closing.IsCancellationRequested, this);
        options.Validate();

        // Work without proof logs, or without checks, is of no use to a job that needs them.
        string evidence = options.ProofPath is not null ? "-proof" : options.Verify ? "-checked" : "";
        await using KeptWork? kept = local is { DataFolder: { } folder, Key: { } key } && _loans is not null
            ? await KeptWork.OpenAsync(folder, key + evidence)
            : null;
        SolveResult result = await SolveAsync(
            name, new Loan(formula, options) { Kept = kept, Progress = local?.Progress }, cancellation);
        if (kept is not null && result.Verdict != Verdict.Unknown)
            await kept.DeleteAsync();
        return result;
    }

    /// <summary>Makes a job of a file that could not be read, so that the dashboard shows why.</summary>
    public async Task AddUnreadableAsync(string name, string error)
    {
        JobSpec spec = SpecOf(name, SolveOptions.Default) with { Error = error };
        await (await _silo).Gateway.SubmitAsync(new FormulaBuilder().Build(), spec);
        Submitted?.Invoke(1);
    }

    /// <summary>Cancels the jobs under way, and waits for them unless the silo is still starting.</summary>
    public async ValueTask DisposeAsync()
    {
        await _closing.CancelAsync();
        _due.Set();
        if (_silo.IsCompleted)
            await _loop;
    }

    private async Task<SolveResult> SolveAsync(string name, Loan loan, CancellationToken cancellation)
    {
        (Formula formula, SolveOptions options) = loan;
        string? proofPath = options.ProofPath;
        JobSpec spec = SpecOf(name, options) with { Proof = proofPath is not null && _loans is null };
        Submission submission = _loans is null
            ? await (await _silo).Gateway
                .PrepareAsync(formula, spec with { Warnings = [.. formula.Warnings] }, CancellationToken.None)
            : new Submission(spec, _loans.Lend(loan), Content: null);
        try
        {
            if (await EndOfAsync(submission, cancellation) is not { } job)
                return SolveResult.Stopped(StopCause.Cancelled);
            return job.Status == JobStatus.Cancelled && loan.Result is { Verdict: not Verdict.Unknown } answer
                ? answer
                : job.Status == JobStatus.Cancelled && loan.Kept is { Progress.Ticks: > 0 } kept
                ? Records.CancelledAt(kept.Progress)
                : await ResultOfAsync(job, spec.Proof ? proofPath : null);
        }
        finally
        {
            _loans?.TakeBack(submission.Formula);
        }
    }

    /// <summary>A file's name may be one that no job may have.</summary>
    private JobSpec SpecOf(string name, SolveOptions options) =>
        new(name[..Math.Min(name.Length, LongestName)].Replace('\0', ' '), options with { ProofPath = null })
        {
            Batch = Batch,
        };

    /// <summary>Null if it was cancelled before it was stored.</summary>
    private async Task<JobView?> EndOfAsync(Submission submission, CancellationToken cancellation)
    {
        var ticket = new Ticket(submission);
        using CancellationTokenRegistration asked = cancellation.Register(Cancel);
        using CancellationTokenRegistration closed = _closing.Token.Register(Cancel);
        _waiting.Enqueue(ticket);
        _due.Set();
        if (_failure is { } failure)
            Refuse(failure);
        return await ticket.Task;

        void Cancel()
        {
            ticket.IsCancelled = true;
            if (ticket.TryTake())
                ticket.SetResult(null);
            _due.Set();
        }
    }

    private async Task<SolveResult> ResultOfAsync(JobView job, string? proofPath)
    {
        IGatewayGrain gateway = (await _silo).Gateway;
        if (job.Status == JobStatus.Unsat && proofPath is not null)
            ProofFile.Write(proofPath, file => gateway.CopyProofAsync(job, file).GetAwaiter().GetResult());
        SolveResult result = job.Result ?? throw new IOException(job.Error);
        return job.ModelChunks > 0 ? result with { Model = await gateway.GetModelAsync(job) } : result;
    }

    private async Task LoopAsync()
    {
        Dictionary<string, Ticket> open = [];
        try
        {
            ClusterSilo silo = await _silo;
            silo.Occupancy.JobEnded += NoteEnd;
            for (long look = Stopwatch.GetTimestamp(); !_closing.IsCancellationRequested || open.Count > 0;)
            {
                bool looksAtAll = Stopwatch.GetElapsedTime(look) >= LookInterval;
                look = looksAtAll ? Stopwatch.GetTimestamp() : look;
                await CollectAsync(silo.Gateway, open, looksAtAll);
                await CancelAsync(silo, open);
                await SubmitAsync(silo.Gateway, open);
                await _due.WaitAsync(LookInterval);
            }
        }
        catch (Exception failure)
        {
            foreach (Ticket ticket in open.Values)
                ticket.SetException(failure);
            Refuse(_failure = failure);
        }
    }

    private void NoteEnd(string job)
    {
        _ended.Enqueue(job);
        _due.Set();
    }

    private void Refuse(Exception failure)
    {
        while (_waiting.TryDequeue(out Ticket? ticket))
        {
            if (ticket.TryTake())
                ticket.SetException(failure);
        }
    }

    private async Task SubmitAsync(IGatewayGrain gateway, Dictionary<string, Ticket> open)
    {
        // Half of the places are refilled at once, since a call for many jobs costs little more than one for few.
        List<Ticket> group = [];
        for (int room = open.Count > MostSubmitted / 2 ? 0 : MostSubmitted - open.Count; group.Count < room;)
        {
            if (!_waiting.TryDequeue(out Ticket? ticket))
                break;
            if (ticket.TryTake())
                group.Add(ticket);
        }

        try
        {
            string[] ids = group is [] ? [] : await gateway.Submit([.. group.Select(ticket => ticket.Submission)]);
            for (int index = 0; index < ids.Length; index++)
                open[ids[index]] = group[index];
            Submitted?.Invoke(ids.Length);
        }
        catch (Exception failure)
        {
            group.ForEach(ticket => ticket.SetException(failure));
            _due.Set();
        }
    }

    private async Task CollectAsync(IGatewayGrain gateway, Dictionary<string, Ticket> open, bool looksAtAll)
    {
        HashSet<string> asked = looksAtAll ? [.. open.Keys] : [];
        while (_ended.TryDequeue(out string? id))
        {
            if (open.ContainsKey(id))
                asked.Add(id);
        }

        foreach (JobView job in asked.Count == 0 ? [] : await gateway.Wait([.. asked], TimeSpan.Zero, WaitFor.Deleted))
        {
            open.Remove(job.Id, out Ticket? ticket);
            ticket!.SetResult(job);
        }
    }

    /// <summary>
    /// The newest go first, lest they start. Each has stopped, after a checkpoint if it keeps its work.
    /// </summary>
    private async Task CancelAsync(ClusterSilo silo, Dictionary<string, Ticket> open)
    {
        List<JobView> cancelled = [];
        foreach (string id in open.Where(job => job.Value.IsCancelled).Select(job => job.Key).Reverse())
        {
            if (_loans?.Find(open[id].Submission.Formula)?.Kept is not null)
                await silo.Gateway.PauseJob(id);
            JobView job = await silo.Gateway.CancelJob(id);

            // A run that is still on its way to the node must not begin.
            _loans?.TakeBack(open[id].Submission.Formula);
            cancelled.Add(job);
        }

        foreach (JobView job in cancelled)
        {
            while (silo.Occupancy.Runs.Any(run => run.Claim.Job == job.Id))
                await Task.Delay(1);
            open.Remove(job.Id, out Ticket? ticket);
            ticket!.SetResult(job);
        }
    }

    private sealed class Ticket(Submission submission)
        : TaskCompletionSource<JobView?>(TaskCreationOptions.RunContinuationsAsynchronously)
    {
        private int _isTaken;
        private volatile bool _isCancelled;

        public Submission Submission => submission;

        public bool IsCancelled { get => _isCancelled; set => _isCancelled = value; }

        /// <summary>True for only one caller, who must then see that it ends.</summary>
        public bool TryTake() => Interlocked.Exchange(ref _isTaken, 1) == 0;
    }
}
