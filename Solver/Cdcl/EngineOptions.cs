namespace SatCluster.Solver.Cdcl;

/// <summary>How one engine searches. Equal options, formula and calls give equal results and ticks.</summary>
internal sealed record EngineOptions
{
    public int Seed { get; init; }

    /// <summary>The worker's place in its job. Worker 0 runs the defaults; the others differ from it.</summary>
    public int WorkerIndex { get; init; }

    public Techniques Techniques { get; init; } = Techniques.All;

    /// <summary>Shortens every interval, so that small test formulas reach every technique.</summary>
    public bool Hurried { get; init; }

    public bool Uses(Techniques technique) => (Techniques & technique) != 0;
}
