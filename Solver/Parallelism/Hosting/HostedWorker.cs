using SatCluster.Solver.Memory;
using SatCluster.Solver.Parallelism.Protocol;
using SatCluster.Solver.Proofs.Logging;

namespace SatCluster.Solver.Parallelism.Hosting;

/// <summary>
/// A worker that one thread runs, with a mailbox for the leases that others bring.
/// </summary>
internal sealed class HostedWorker(
    SearchSite site, JobClock clock, IWorker worker, ProofLog? log, CancellationToken stop) : IDisposable
{
    private const int IdleMilliseconds = 10;

    private readonly object _mailbox = new();
    private Lease? _latest;
    private bool _isUnread;
    private long _rounds;

    public int Id => worker.Id;

    /// <summary>For one who takes the worker's steps itself.</summary>
    public IWorker Searcher => worker;

    public Effort Effort => new(worker.Ticks, worker.Statistics);

    /// <summary>Changes as long as its thread gets on, working or idle. Any thread may ask.</summary>
    public long Pulse => worker.Ticks + Volatile.Read(ref _rounds);

    /// <summary>
    /// Joins the search and works until it stops, then retires. Short of memory, it leaves the search to the others.
    /// Any other failure goes to the site.
    /// </summary>
    /// <param name="send">Takes a report to the coordinator.</param>
    /// <param name="mustLeave">Asked between slices: whether the thread is needed for something else.</param>
    public void Run(Action<WorkerReport> send, Func<bool>? mustLeave = null)
    {
        bool wasAlone = false;
        try
        {
            send(WorkerReport.Joined(Id));
            while (!MustStop())
            {
                if (mustLeave?.Invoke() == true)
                {
                    HandOver(send);
                    Leave(send);
                    return;
                }

                _rounds++;
                wasAlone = site.HasOneWorker;
                TakeLease();
                if (worker.Step(stop) is { } report)
                    send(report);
            }
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            // The search has stopped.
        }
        catch (Exception exception) when (MemoryBudget.IsOverrun(exception))
        {
            site.NoteOverrun(exception, wasAlone);
            Leave(send);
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
            if (_latest is not null && !lease.Supersedes(_latest))
                return;

            (_latest, _isUnread) = (lease, true);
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

    public bool MustStop()
    {
        clock.Poll();
        return stop.IsCancellationRequested;
    }

    /// <summary>A recall has it report the cubes that it has closed, which would otherwise be solved again.</summary>
    private void HandOver(Action<WorkerReport> send)
    {
        if (worker.IsIdle || Volatile.Read(ref _latest) is not { Kind: LeaseKind.Cube } lease)
            return;

        worker.Accept(lease with { Ticks = 0 });
        if (worker.Step(stop) is { } report)
            send(report);
    }

    /// <summary>Retiring first frees its memory and closes its log before a successor starts.</summary>
    private void Leave(Action<WorkerReport> send)
    {
        site.Retire(this);
        send(WorkerReport.Left(Id));
    }

    private void TakeLease()
    {
        lock (_mailbox)
        {
            if (!_isUnread && worker.IsIdle && !stop.IsCancellationRequested)
                Monitor.Wait(_mailbox, IdleMilliseconds);
            if (_isUnread)
                worker.Accept(_latest!);
            _isUnread = false;
        }
    }
}
