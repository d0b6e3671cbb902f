using SatCluster.Solver.Engines;
using SatCluster.Solver.Parallelism.Hosting;
using SatCluster.Solver.Research.Lockstep;

namespace SatCluster.Solver.Jobs.Drivers;

/// <summary>
/// Runs all workers of a search on the calling thread, each time the one that is furthest behind in ticks. Nothing
/// depends on a clock or a scheduler, so a run repeats exactly, and its length is that on as many real cores.
/// </summary>
/// <param name="options">The network and the limit.</param>
/// <param name="host">The driver whose threads it replaces.</param>
internal sealed class LockstepDriver(SolveOptions options, ISearchDriver host) : ISearchDriver
{
    private readonly SimulatedTeam _team = new(options.Workers);
    private long? _makespan;

    public Resumption? Resumption => host.Resumption;

    public Action<Stream>? ProofKeeper => host.ProofKeeper;

    public IPhaseObserver? Phases => host.Phases;

    public bool KeepsWork => Resumption?.Learned is not null;

    public IThreadTeam TeamOf(int workers) => _team;

    /// <exception cref="TickLimitException">The makespan has passed the options' limit.</exception>
    public void Run(Search search)
    {
        long start = search.StartTicks - _team.OverlappingTicks;
        var simulation = new Simulation(search, options.Latency, NetworkFor);
        try
        {
            simulation.Run(limit: (options.MaxTicks ?? long.MaxValue) - start);
        }
        finally
        {
            _makespan = start + simulation.Time.Now;
        }

        if (_makespan > options.MaxTicks)
            throw new TickLimitException();
    }

    public SolveResult Complete(SolveResult result) =>
        result with { Makespan = _makespan ?? result.Ticks - _team.OverlappingTicks };

    private Network NetworkFor(long patience) => options switch
    {
        { Network: { } create } => create(patience),
        { FaultSeed: { } seed } => new FaultyNetwork(options.Latency, patience, seed),
        _ => new Network(options.Latency),
    };
}
