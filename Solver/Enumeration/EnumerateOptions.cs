namespace SatCluster.Solver.Enumeration;

/// <summary>Which models to list or count, and with what means.</summary>
internal sealed record EnumerateOptions
{
    /// <summary>The DIMACS variables that tell models apart, or null for all.</summary>
    public int[]? Projection { get; init; }

    /// <summary>DIMACS literals that every model must make true.</summary>
    public int[] Assumptions { get; init; } = [];

    /// <summary>The most models to list.</summary>
    public long Limit { get; init; } = long.MaxValue;

    public int Workers { get; init; } = Environment.ProcessorCount;

    /// <summary>The bytes for the engines and the cache of counts, or null for half of the machine's.</summary>
    public long? MemoryLimit { get; init; }

    /// <summary>The effort after which a worker reports.</summary>
    public long LeaseTicks { get; init; } = 4_000_000;
}
