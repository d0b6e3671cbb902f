namespace SatCluster.Solver.Engines.Cdcl.State;

/// <summary>What an engine has done so far. Other threads may read it, and see slightly old values.</summary>
internal sealed class EngineStatistics
{
    /// <summary>So many imported clauses count as one conflict in schedules.</summary>
    public const int ImportsPerConflict = 4;

    /// <summary>All effort, in roughly cache lines touched.</summary>
    public long Ticks { get; set; }

    /// <summary>The ticks spent on simplification and local search, whose budgets follow the rest.</summary>
    public long SideTicks { get; set; }

    public long SearchTicks => Ticks - SideTicks;

    public long Conflicts { get; set; }

    public long Decisions { get; set; }

    public long Propagations { get; set; }

    public long ImportedUnits { get; set; }

    public long ImportedClauses { get; set; }

    /// <summary>How many times as fast as alone it advances, to judge by its imports.</summary>
    public double TeamPace => 1 + (ImportedClauses / (ImportsPerConflict * (Conflicts + 1.0)));
}
