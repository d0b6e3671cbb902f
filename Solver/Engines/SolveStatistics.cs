namespace SatCluster.Solver.Jobs;

/// <summary>What a job's workers did, summed over all of them.</summary>
public readonly record struct SolveStatistics
{
    /// <summary>The conflicts that the search met.</summary>
    public long Conflicts { get; init; }

    /// <summary>The decisions that the search made.</summary>
    public long Decisions { get; init; }

    /// <summary>The literals that preprocessing and the search propagated, not counting lookahead.</summary>
    public long Propagations { get; init; }

    /// <summary>The units that workers took from each other.</summary>
    public long ImportedUnits { get; init; }

    /// <summary>The longer clauses that workers took from each other.</summary>
    public long ImportedClauses { get; init; }

    internal SolveStatistics Plus(SolveStatistics other) => new()
    {
        Conflicts = Conflicts + other.Conflicts,
        Decisions = Decisions + other.Decisions,
        Propagations = Propagations + other.Propagations,
        ImportedUnits = ImportedUnits + other.ImportedUnits,
        ImportedClauses = ImportedClauses + other.ImportedClauses,
    };
}
