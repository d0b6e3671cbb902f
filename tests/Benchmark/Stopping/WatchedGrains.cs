using System.Diagnostics;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Silo.Hosting;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Parallelism.Protocol;

namespace SatCluster.Benchmark.Stopping;

/// <summary>A silo set up as the embedded one is, with a call filter that sees a worker send its model.</summary>
internal sealed class WatchedGrains : IWatchedDriver, IDisposable
{
    private readonly IHost _host;
    private long _modelTime;

    public WatchedGrains(int workers)
    {
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(null);
        builder.UseOrleans(silo => silo.UseSolitaryCluster().AddSolver(workers).AddOutgoingGrainCallFilter(Watch));
        _host = builder.Build();
        _host.Start();
    }

    public string Name => "grains";

    public long ModelTime => Volatile.Read(ref _modelTime);

    public SolveResult Solve(Formula formula, SolveOptions options, CancellationToken cancellation)
    {
        Volatile.Write(ref _modelTime, 0);
        IGrainFactory grains = _host.Services.GetRequiredService<IGrainFactory>();
        return grains.SolveAsync(formula, options, cancellation).GetAwaiter().GetResult();
    }

    public void Dispose()
    {
        _host.StopAsync().GetAwaiter().GetResult();
        _host.Dispose();
    }

    private Task Watch(IOutgoingGrainCallContext call)
    {
        object? argument = call.Request.GetArgumentCount() > 0 ? call.Request.GetArgument(0) : null;
        if (argument is WorkerReport { Answer.Model: not null })
            Interlocked.CompareExchange(ref _modelTime, Stopwatch.GetTimestamp(), 0);
        return call.Invoke();
    }
}
