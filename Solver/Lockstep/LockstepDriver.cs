using SatCluster.Solver.Jobs;

namespace SatCluster.Solver.Lockstep;

/// <summary>
/// Runs all workers of a search on the calling thread, each time the one that is furthest behind in ticks. Nothing
/// depends on a clock or a scheduler, so a run repeats exactly, and its length is that on as many real cores.
/// </summary>
internal sealed class LockstepDriver(SolveOptions options)
{
    public const int MostWorkers = 256;

    /// <summary>About 85 microseconds, a call between two silos on one machine.</summary>
    public const long StandardLatency = 6_000;

    private Simulation? _simulation;
    private long _start;

    /// <summary>The simulated ticks from the job's start until now, or null before the search.</summary>
    public long? Makespan => _start + _simulation?.Time.Now;

    /// <param name="search">What to run.</param>
    /// <param name="start">The ticks that the job has spent before, on one thread.</param>
    public void Run(Search search, long start)
    {
        _start = start;
        _simulation = new Simulation(search, options.Latency, NetworkFor);
        _simulation.Run(limit: (options.MaxTicks ?? long.MaxValue) - start);
    }

    private Network NetworkFor(long patience) => options switch
    {
        { Network: { } create } => create(patience),
        { FaultSeed: { } seed } => new FaultyNetwork(options.Latency, patience, seed),
        _ => new Network(options.Latency),
    };
}
