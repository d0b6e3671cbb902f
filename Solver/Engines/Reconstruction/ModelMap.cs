using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Formulas.Input;

namespace SatCluster.Solver.Engines.Reconstruction;

/// <summary>
/// A <see cref="ModelExtension"/> as a file: DIMACS in the user's variable numbers, after a comment that gives the
/// format's version.
/// </summary>
internal static class ModelMap
{
    private static ReadOnlySpan<byte> Signature => "c satcluster model map, version "u8;

    private static ReadOnlySpan<byte> Version => "1"u8;

    public static void Write(Stream output, Formula formula, ModelExtension extension, CancellationToken cancellation)
    {
        var clauses = new ClauseSetBuilder();
        for (int index = 0; index < extension.Count; index++)
            clauses.Add(extension[index]);
        output.Write([.. Signature, .. Version, (byte)'\n']);
        DimacsWriter.Write(output, formula, clauses.Build(formula.Clauses.VariableCount), cancellation);
    }

    /// <exception cref="FormulaException">The stream holds no map of this version for this formula.</exception>
    public static ModelExtension Read(
        Stream input, string name, Formula formula, ReadOptions options, CancellationToken cancellation)
    {
        Formula map = TextInput.Parse(
            input, name, options.MaxBytes, scanner => Parse(scanner, options, cancellation), cancellation);
        var extension = new ModelExtension();
        for (int index = 0; index < map.ClauseCount; index++)
        {
            Literal[] clause = map.Clauses[index].ToArray();
            bool fits = clause.Length > 0;
            foreach (ref Literal literal in clause.AsSpan())
                fits &= formula.Names.TryFromDimacs(map.Names.ToDimacs(literal), out literal);
            if (!fits)
                throw new FormulaException(name, 0, $"clause {index + 1} does not fit: this map is another formula's");
            extension.Add(clause, id: 0);
        }

        return extension;
    }

    private static Formula Parse(Scanner scanner, ReadOptions options, CancellationToken cancellation)
    {
        scanner.SkipSpace();
        if (!scanner.Input.Peek(Signature.Length).StartsWith(Signature))
            throw scanner.Error("this is not a map that 'simplify --map' wrote");

        scanner.Input.Skip(Signature.Length);
        if (!scanner.TrySkip(Version))
            throw scanner.Error($"the map has version {scanner.QuoteWord()}, which only a newer satcluster can read");
        return Formula.Read(scanner, options, cancellation);
    }
}
