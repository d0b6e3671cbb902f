using System.Diagnostics;
using SatCluster.Grains.Interfaces.Execution;
using SatCluster.Silo.Hosting;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;

namespace SatCluster.Benchmark.Stopping;

/// <summary>An embedded silo with a call filter that sees a worker send its model.</summary>
internal sealed class WatchedGrains : IWatchedDriver, IDisposable
{
    private readonly EmbeddedSilo _silo;
    private long _modelTime;

    public WatchedGrains(int workers)
    {
        _silo = new EmbeddedSilo(workers, configure: silo => silo.AddOutgoingGrainCallFilter(Watch));
        _silo.Silo.GetAwaiter().GetResult();
    }

    public string Name => "grains";

    public long ModelTime => Volatile.Read(ref _modelTime);

    public SolveResult Solve(Formula formula, SolveOptions options, CancellationToken cancellation)
    {
        Volatile.Write(ref _modelTime, 0);
        return _silo.SolveAsync(formula, options, cancellation).GetAwaiter().GetResult();
    }

    public void Dispose() => _silo.DisposeAsync().AsTask().GetAwaiter().GetResult();

    private Task Watch(IOutgoingGrainCallContext call)
    {
        object? argument = call.Request.GetArgumentCount() > 0 ? call.Request.GetArgument(0) : null;
        if (argument is TeamUpdate update && update.Reports.Any(report => report.Answer?.Model is not null))
            Interlocked.CompareExchange(ref _modelTime, Stopwatch.GetTimestamp(), 0);
        return call.Invoke();
    }
}
