using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Jobs.Drivers;
using SatCluster.Solver.Packing;
using SatCluster.Solver.Parallelism.Hosting;
using SatCluster.Solver.Parallelism.Protocol;
using SatCluster.Solver.Proofs.Logging;

namespace SatCluster.Support;

/// <summary>
/// Runs one job in several runs, and keeps between them what a cluster would store. A run is stopped by its ticks, so
/// one with a single worker repeats exactly.
/// </summary>
internal sealed class StoppedRuns(Formula formula, SolveOptions options) : ISearchDriver
{
    private readonly List<byte[]> _pieces = [];
    private long _limit;

    public Resumption? Resumption { get; set; }

    public bool KeepsWork { get; init; } = true;

    /// <summary>Of all runs so far.</summary>
    public long Ticks { get; private set; }

    /// <summary>Stops so many times after so many ticks each, and then runs to the end.</summary>
    public SolveResult Solve(int stops, long ticks, CancellationToken cancellation = default)
    {
        for (int run = 0; ; run++)
        {
            SolveResult result = RunFor(run < stops ? ticks : long.MaxValue, cancellation);
            if (run == stops || result.StopCause != StopCause.Timeout)
                return result;
        }
    }

    public SolveResult RunFor(long ticks, CancellationToken cancellation = default)
    {
        _limit = ticks;
        SolveResult result = Job.Run(formula, options, this, progress: null, cancellation);
        Ticks += result.Ticks;
        return result;
    }

    void ISearchDriver.Run(Search search)
    {
        if (!search.Coordinator.IsDecided)
            RunWorkers(search);
        if (search.Coordinator.IsDecided)
        {
            _pieces.ForEach(piece => search.Site.Proofs!.Import(piece));
        }
        else if (search.Site.Failure is null && !search.Site.Stopped.IsCancellationRequested)
        {
            Store(search);
            throw new TickLimitException();
        }
    }

    private void RunWorkers(Search search)
    {
        var turn = new Lock();
        HostedWorker[] workers =
            [search.First, .. Enumerable.Range(1, search.MaxWorkers - 1).Select(id => search.Site.Open(id)!)];
        Thread[] threads = Array.ConvertAll(
            workers, worker => new Thread(() => worker.Run(Send, () => search.Site.Effort.Ticks >= _limit)));
        Array.ForEach(threads, thread => thread.Start());
        Array.ForEach(threads, thread => thread.Join());

        void Send(WorkerReport report)
        {
            lock (turn)
            {
                search.Coordinator.Handle(report).ForEach(search.Site.Deliver);
                if (search.Coordinator.IsDecided)
                    search.Site.Stop();
            }
        }
    }

    private void Store(Search search)
    {
        SearchProblem problem = search.Problem with
        {
            Clauses = PackedClauses.UnpackClauses(PackedClauses.Pack(search.Problem.Clauses, default), default),
            Engine = search.Problem.Engine with { Keeper = null },
        };
        int firstLog = (Resumption?.FirstLog ?? 1) + 1 + search.MaxWorkers;
        Resumption = new Resumption(problem, search.Extension, search.Coordinator.Save(), [], firstLog)
        {
            Learned = search.SaveLearned() ?? Resumption?.Learned,
        };
        if (search.Site.Proofs is ProofWorkspace proofs)
            _pieces.AddRange(proofs.Cut().Select(piece => proofs.Export(piece.Piece)));
    }
}
