namespace SatCluster.Solver.Formulas;

/// <summary>A formula in conjunctive normal form. It is immutable, so many threads may solve it at once.</summary>
public sealed class Formula
{
    internal Formula(ClauseSet clauses, VariableNames names, int variableCount, IReadOnlyList<string> warnings)
    {
        Clauses = clauses;
        Names = names;
        VariableCount = variableCount;
        Warnings = warnings;
    }

    /// <summary>A formula in which variable n is <c>new Variable(n - 1)</c>.</summary>
    internal Formula(ClauseSet clauses)
        : this(clauses, VariableNames.Identity(clauses.VariableCount), clauses.VariableCount, [])
    {
    }

    /// <summary>The declared number of variables, or the largest variable in a clause if that is larger.</summary>
    public int VariableCount { get; }

    /// <summary>The number of clauses.</summary>
    public int ClauseCount => Clauses.Count;

    /// <summary>What was irregular about the input, each with its file and line.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>
    /// Every clause as it was read, in order. A variable that no clause names may have no place here.
    /// </summary>
    internal ClauseSet Clauses { get; }

    internal VariableNames Names { get; }

    /// <summary>Reads a DIMACS file, plain or compressed with gzip, xz, lzma, bzip2 or zstd.</summary>
    /// <exception cref="FormulaException">The file cannot be read, or does not hold a formula.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static Formula Read(string path, ReadOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(path);
        using FileStream file = InputFile.Open(path);
        return Read(file, path, options, cancellationToken);
    }

    /// <summary>
    /// Reads DIMACS, plain or compressed, to the end of a stream. The stream stays open and need not seek.
    /// </summary>
    /// <exception cref="FormulaException">The stream cannot be read, or does not hold a formula.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static Formula Read(
        Stream stream, ReadOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(stream);
        return Read(stream, (stream as FileStream)?.Name ?? "input", options, cancellationToken);
    }

    /// <summary>Reads a stream that errors and warnings call <paramref name="name"/>.</summary>
    internal static Formula Read(
        Stream stream, string name, ReadOptions? options = null, CancellationToken cancellationToken = default)
    {
        options ??= ReadOptions.Default;
        return TextInput.Parse(
            stream,
            name,
            options.MaxBytes,
            scanner => new DimacsReader(scanner, options).Read(cancellationToken),
            cancellationToken);
    }
}
