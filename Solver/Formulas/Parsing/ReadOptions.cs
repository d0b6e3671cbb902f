using SatCluster.Solver.Formulas.Input;

namespace SatCluster.Solver.Formulas;

/// <summary>How forgiving the reader is, and how much it takes in.</summary>
public sealed record ReadOptions
{
    /// <summary>The largest variable number that a literal can hold.</summary>
    internal const int VariableCeiling = 1 << 30;

    internal static ReadOptions Default { get; } = new();

    /// <summary>Accepts, with a warning, fewer clauses than the header declares.</summary>
    public bool Relaxed { get; init; }

    /// <summary>
    /// Rejects a missing header, more clauses or variables than declared, and a last clause without 0.
    /// </summary>
    public bool Strict { get; init; }

    /// <summary>The largest variable number to accept: 2^28 by default, and at most 2^30.</summary>
    public int MaxVariables
    {
        get;
        init => field = value is >= 0 and <= VariableCeiling
            ? value
            : throw new ArgumentOutOfRangeException(nameof(MaxVariables), value, "The limit must be from 0 to 2^30.");
    } = 1 << 28;

    /// <summary>The most bytes to accept, counted after decompression: 16 GiB by default.</summary>
    public long MaxBytes
    {
        get;
        init => field = value >= 0
            ? value
            : throw new ArgumentOutOfRangeException(nameof(MaxBytes), value, "The limit must not be negative.");
    } = 1L << 34;

    /// <summary>Good for one input.</summary>
    internal ReadingBudget? Budget { get; init; }
}
