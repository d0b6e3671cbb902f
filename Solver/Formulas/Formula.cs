using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Formulas.Input;
using SatCluster.Solver.Formulas.Parsing;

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

    /// <summary>The declared number of variables, or the largest in a clause or cube if that is larger.</summary>
    public int VariableCount { get; private init; }

    /// <summary>The number of clauses.</summary>
    public int ClauseCount => Clauses.Count;

    /// <summary>The number of cubes that came with it. They direct the splitting, and change no answer.</summary>
    public int CubeCount => Cubes?.Count ?? 0;

    /// <summary>What was irregular about the input, each with its file and line.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>
    /// Every clause as it was read, in order. A variable that no clause names may have no place here.
    /// </summary>
    internal ClauseSet Clauses { get; }

    internal VariableNames Names { get; }

    /// <summary>The user's cubes, in which variable n is <c>new Variable(n - 1)</c>; null if there is none.</summary>
    internal ClauseSet? Cubes { get; private init; }

    /// <summary>Reads a DIMACS or iCNF file, plain or compressed with gzip, xz, lzma, bzip2 or zstd.</summary>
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

    /// <summary>This formula with other cubes, each a list of DIMACS literals. The clauses are not copied.</summary>
    /// <exception cref="ArgumentException">A cube holds a number that is no literal.</exception>
    public Formula WithCubes(IEnumerable<IEnumerable<int>> cubes)
    {
        ArgumentNullException.ThrowIfNull(cubes);
        var buffer = new ClauseBuffer();
        foreach (IEnumerable<int> cube in cubes)
        {
            foreach (int literal in cube)
            {
                buffer.Add(literal is not 0 and >= -ReadOptions.VariableCeiling and <= ReadOptions.VariableCeiling
                    ? literal
                    : throw new ArgumentException($"{literal} is not a literal.", nameof(cubes)));
            }

            buffer.EndClause();
        }

        return WithCubes(buffer.ToClauseSet());
    }

    /// <summary>Its cubes, as DIMACS literals.</summary>
    internal IEnumerable<int[]> ListCubes() => Enumerable.Range(0, CubeCount)
        .Select(index => Array.ConvertAll(Cubes![index].ToArray(), literal => literal.ToNumber()));

    internal Formula WithCubes(ClauseSet cubes) => new(Clauses, Names, VariableCount, Warnings)
    {
        VariableCount = Math.Max(VariableCount, cubes.VariableCount),
        Cubes = cubes.Count == 0 ? null : cubes,
    };

    /// <summary>Reads a stream that errors and warnings call <paramref name="name"/>.</summary>
    internal static Formula Read(
        Stream stream, string name, ReadOptions? options = null, CancellationToken cancellationToken = default)
    {
        options ??= ReadOptions.Default;
        return TextInput.Parse(
            stream,
            name,
            options.MaxBytes,
            scanner => Read(scanner, options, cancellationToken),
            cancellationToken);
    }

    internal static Formula Read(Scanner scanner, ReadOptions options, CancellationToken cancellation)
    {
        scanner.Budget = options.Budget;
        DimacsContent content = new DimacsReader(scanner, options).Read();
        Formula formula = From(content.Clauses, content.DeclaredVariables, content.Warnings, cancellation);
        return content.Cubes is null ? formula : formula.WithCubes(content.Cubes);
    }

    /// <summary>Takes over the arrays of a buffer, which must not be used again.</summary>
    internal static Formula From(
        ClauseBuffer buffer, int declaredVariables, IReadOnlyList<string> warnings, CancellationToken cancellation)
    {
        ClauseSet clauses = buffer.ToDenseClauseSet(out VariableNames names, cancellation);
        return new Formula(clauses, names, Math.Max(declaredVariables, buffer.LargestVariable), warnings);
    }
}
