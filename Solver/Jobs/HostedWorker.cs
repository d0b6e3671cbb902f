using SatCluster.Solver.Formulas;
using SatCluster.Solver.Proofs;
using SatCluster.Solver.Splitting;

namespace SatCluster.Solver.Jobs;

/// <summary>
/// A <see cref="SearchWorker"/> that one thread runs, with a mailbox for the leases that others bring.
/// </summary>
internal sealed class HostedWorker(
    SearchSite site, JobClock clock, SearchWorker worker, ProofLog? log, CancellationToken stop) : IDisposable
{
    private const int IdleMilliseconds = 10;

    private readonly object _mailbox = new();
    private Lease? _latest;

    public int Id => worker.Id;

    public Effort Effort => new(worker.Ticks, worker.Statistics);

    /// <summary>Searches the whole formula on its own, for about that many ticks.</summary>
    public Answer TryAlone(long ticks)
    {
        Answer answer = Answer.Unknown;
        while (answer.Verdict == Verdict.Unknown && worker.Ticks < ticks && !MustStop())
            answer = worker.TryWhole(stop);
        return answer;
    }

    /// <summary>Joins the search and works until it stops, then retires. A failure goes to the site.</summary>
    /// <param name="send">Takes a report to the coordinator.</param>
    /// <param name="mustLeave">Asked between slices: whether the thread is needed for something else.</param>
    public void Run(Action<WorkerReport> send, Func<bool>? mustLeave = null)
    {
        try
        {
            send(WorkerReport.Joined(Id));
            while (!MustStop())
            {
                if (mustLeave?.Invoke() == true)
                {
                    // Retiring first frees its memory and closes its log before a successor starts.
                    site.Retire(this);
                    send(WorkerReport.Left(Id));
                    return;
                }

                TakeLease();
                if (worker.Step(stop) is { } report)
                    send(report);
            }
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            // The search has stopped.
        }
        catch (Exception exception)
        {
            site.Fail(exception);
        }
        finally
        {
            site.Retire(this);
        }
    }

    public void Post(Lease lease)
    {
        lock (_mailbox)
        {
            if (_latest is null || lease.Supersedes(_latest))
                _latest = lease;
            Monitor.Pulse(_mailbox);
        }
    }

    public void Wake()
    {
        lock (_mailbox)
            Monitor.Pulse(_mailbox);
    }

    public void Dispose()
    {
        worker.Dispose();
        log?.Dispose();
    }

    private bool MustStop()
    {
        clock.Poll();
        return stop.IsCancellationRequested;
    }

    private void TakeLease()
    {
        lock (_mailbox)
        {
            if (_latest is null && worker.IsIdle && !stop.IsCancellationRequested)
                Monitor.Wait(_mailbox, IdleMilliseconds);
            if (_latest is not null)
                worker.Accept(_latest);
            _latest = null;
        }
    }
}
