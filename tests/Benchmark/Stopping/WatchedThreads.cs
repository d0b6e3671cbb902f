using System.Diagnostics;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Jobs.Drivers;
using SatCluster.Solver.Parallelism.Coordinating;
using SatCluster.Solver.Parallelism.Hosting;

namespace SatCluster.Benchmark.Stopping;

/// <summary>The threads driver, with a thread that looks at the coordinator every millisecond.</summary>
internal sealed class WatchedThreads : IWatchedDriver, ISearchDriver
{
    public string Name => "threads";

    public long ModelTime { get; private set; }

    public SolveResult Solve(Formula formula, SolveOptions options, CancellationToken cancellation)
    {
        ModelTime = 0;
        return Job.Run(formula, options, this, progress: null, cancellation);
    }

    public void Run(Search search)
    {
        using var ended = new ManualResetEventSlim(initialState: false, spinCount: 0);
        long lastUndecided = Stopwatch.GetTimestamp();
        var watcher = new Thread(() =>
        {
            // The last look that saw no answer counts, so a late look can only make the latency seem longer.
            while (!ended.Wait(1) && Stopwatch.GetTimestamp() is long now && !search.Coordinator.IsDecided)
                lastUndecided = now;
        });
        watcher.Start();
        try
        {
            new ThreadsDriver().Run(search);
        }
        finally
        {
            ended.Set();
            watcher.Join();
        }

        if (search.Coordinator is Coordinator { Answer.Verdict: Verdict.Satisfiable })
            ModelTime = lastUndecided;
    }
}
