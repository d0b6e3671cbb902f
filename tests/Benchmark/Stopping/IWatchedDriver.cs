using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;

namespace SatCluster.Benchmark.Stopping;

/// <summary>Runs jobs in this process, and notes when a model reaches the coordinator.</summary>
internal interface IWatchedDriver
{
    string Name { get; }

    /// <summary>The stopwatch timestamp of the last job's first model; 0 if no coordinator saw one.</summary>
    long ModelTime { get; }

    /// <summary>Returns when every worker has stopped.</summary>
    SolveResult Solve(Formula formula, SolveOptions options, CancellationToken cancellation);
}
