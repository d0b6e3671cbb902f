using System.Net;
using SatCluster.Remote;
using SatCluster.Silo.Api.Watching;
using SatCluster.Silo.Guards;
using SatCluster.Silo.Hosting;
using SatCluster.Silo.Rows;
using SatCluster.Silo.Serving;

namespace SatCluster.Workbench.Batches.Watched;

/// <summary>
/// A local batch with a dashboard. It reads, reuses and writes as <see cref="Batch"/> does, on a silo with
/// a temporary store and no port but that of HTTP.
/// </summary>
internal sealed class WatchedBatch : IDisposable
{
    private readonly DirectoryInfo _store = Directory.CreateTempSubdirectory("satcluster-dashboard-");
    private readonly BatchPlan _plan;
    private readonly CancellationTokenSource _stop;
    private readonly LocalRun _run;
    private readonly Server? _server;

    /// <param name="plan">What to solve.</param>
    /// <param name="name">What the dashboard calls the batch.</param>
    /// <param name="port">On loopback; 0 takes any that is free.</param>
    /// <param name="stop">Ends the batch.</param>
    public WatchedBatch(BatchPlan plan, string name, int port, CancellationToken stop)
    {
        _plan = plan;
        _stop = CancellationTokenSource.CreateLinkedTokenSource(stop);
        _run = new LocalRun(_stop.Cancel);
        try
        {
            _server = Server.StartAsync(SettingsFor(port), stop).GetAwaiter().GetResult();
            _run.Batch = _server.Silo.Gateway.CreateBatch(name, idempotencyKey: null).GetAwaiter().GetResult().Id;
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public string Url => $"{_server!.Urls[0]}/#/batches/{_run.Batch}";

    public BatchSummary Run(IBatchObserver observer)
    {
        // The dashboard serves models and proofs, and runs jobs again, so all is stored.
        var queue = new LocalQueue(Task.FromResult(_server!.Silo), loans: null)
        {
            Batch = _run.Batch,
            Submitted = jobs => _run.AddUnread(-jobs),
        };
        using CancellationTokenRegistration closing = _stop.Token.Register(_run.Close);
        try
        {
            return Batch.Run(_plan, queue, new RunAccounting(observer, _run, queue), _stop.Token);
        }
        finally
        {
            _run.Close();
            queue.DisposeAsync().AsTask().GetAwaiter().GetResult();
        }
    }

    public void Dispose()
    {
        _server?.DisposeAsync().AsTask().GetAwaiter().GetResult();
        _store.Delete(recursive: true);
        _stop.Dispose();
    }

    private ServeSettings SettingsFor(int port)
    {
        var silo = new SiloSettings { DataFolder = _store.FullName, Workers = _plan.Threads, IsSolitary = true };
        return new ServeSettings(silo, [new HttpAddress(false, "127.0.0.1", IPAddress.Loopback, port)])
        {
            Token = Token.From(new ClientOptions()),
            LocalRun = _run,
        };
    }

    /// <summary>Accounts for the files that never reach the queue.</summary>
    private sealed class RunAccounting(IBatchObserver next, LocalRun run, LocalQueue queue) : IBatchObserver
    {
        public void Expect(int rows)
        {
            run.AddUnread(rows);
            next.Expect(rows);
        }

        public void Skipped(string name) => next.Skipped(name);

        public void Warn(string warning) => next.Warn(warning);

        public void Finished(ResultRow row)
        {
            if (row.Reused)
            {
                run.AddUnread(-1);
                run.AddReused(row.Status == RowStatus.Sat, row.Seconds);
            }
            else if (row is { Id: null, Status: not RowStatus.Cancelled })
            {
                // The row is written already, and stands whatever becomes of its job.
                queue.AddUnreadableAsync(row.File, row.Error ?? row.Reason!)
                    .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
            }

            next.Finished(row);
        }
    }
}
